#include "core/base/errors.h"
#include "core/base/text.h"
#include "core/io/grids/cf_file.h"
#include "core/io/grids/time_text.h"
#include "core/io/raster/gdal_projection.h"

#include <algorithm>
#include <iterator>

namespace aerofuse {
namespace {

double secondsOfHhmmss(double packed) {
    return std::floor(packed / 10000) * secondsPerHour + std::floor(std::fmod(packed, 10000) / 100) * 60 +
           std::fmod(packed, 100);
}

/// The Models-3 I/O API of CMAQ and its tools. Attributes describe the grid, whose rows run from the south.
class IoapiFile final : public ArrayGridFile {
public:
    using ArrayGridFile::ArrayGridFile;
    static bool recognises(const GridCandidate& candidate) {
        return candidate.arrays && !std::isnan(candidate.arrays->number("GDTYP")) &&
               !std::isnan(candidate.arrays->number("XORIG")) &&
               std::any_of(candidate.arrays->arrays().begin(), candidate.arrays->arrays().end(),
                           [](const FileArray& array) { return array.axisNamed("COL") >= 0; });
    }
    bool mayBeDatedByName() const override { return false; }

private:
    double required(const char* name) const {
        const double value = file().number(name);
        if (!std::isfinite(value))
            throw InputError(text("it lacks the IOAPI attribute ", name, ". Write it again with its attributes."));
        return value;
    }

    std::string projection() const {
        const auto term = [&](const char* key, const char* name) {
            return text(" +", key, "=", exactText(required(name)));
        };
        const double type = required("GDTYP");
        if (type == 1)
            return "EPSG:4326";
        if (type == 2)
            return onModelSphere("+proj=lcc" + term("lat_1", "P_ALP") + term("lat_2", "P_BET") +
                                 term("lon_0", "P_GAM") + term("lat_0", "YCENT"));
        if (type == 6)
            return onModelSphere(text("+proj=stere +lat_0=", required("P_ALP") > 0 ? 90 : -90, term("lat_ts", "P_BET"),
                                      term("lon_0", "P_GAM")));
        if (type == 7)
            return onModelSphere("+proj=merc" + term("lat_ts", "P_ALP") + term("lon_0", "P_GAM"));
        throw InputError(text("its projection, GDTYP ", type,
                              ", is unknown. Those read are 1 (latitude and longitude), 2 ",
                              "(Lambert), 6 (polar stereographic) and 7 (Mercator); convert others to a GeoTIFF."));
    }

    std::optional<MapAxes> mapAxes(const FileArray& array) const override { return axesNamed(array, "ROW", "COL"); }

    void locate(const FileArray& /*array*/, ArrayPlan& plan) const override {
        Lattice& lattice = plan.layout.lattice;
        if (lattice.columns != required("NCOLS") || lattice.rows != required("NROWS"))
            throw InputError(text("it has ", lattice.columns, " × ", lattice.rows,
                                  " cells, but NCOLS and NROWS say otherwise, so its ",
                                  "corner is unknown. Cut it with m3wndw, or correct NCOLS, NROWS, XORIG and YORIG."));
        lattice.projection = projectionFrom(projection(), "the file");
        std::vector<Point> origin(1);
        if (!lattice.projection->isGeographic()) {
            origin[0] = {required("XCENT"), required("YCENT")}; // It need not lie on the central meridian.
            lattice.projection->fromLonLat(origin);
        }
        const auto toMillimetres = [](double metres) { return std::round(metres * 1000) / 1000; };
        lattice.affine = {required("XORIG") + toMillimetres(origin[0].x),
                          required("XCELL"),
                          0,
                          required("YORIG") + toMillimetres(origin[0].y),
                          0,
                          required("YCELL")};
    }

    /// Each variable has its own flags, which stay empty for a step that was never written.
    std::vector<TimeStep> flaggedSteps(const FileArray& flags, const std::string& variable) const {
        std::istringstream listed(file().words("VAR-LIST"));
        const std::vector<std::string> names{std::istream_iterator<std::string>(listed), {}};
        const std::size_t own = std::find(names.begin(), names.end(), variable) - names.begin();
        const bool known = own < names.size() && names.size() == flags.axes()[1].size;
        const std::vector<double> pairs = flags.stored({0, known ? own : 0, 0}, {flags.axes()[0].size, 1, 2});
        std::vector<TimeStep> steps;
        for (std::size_t i = 0; i < pairs.size(); i += 2)
            steps.push_back(ordinalMoment(static_cast<int>(pairs[i]), secondsOfHhmmss(pairs[i + 1])));
        return steps;
    }

    void date(const FileArray& array, ArrayPlan& plan) const override {
        std::vector<TimeStep>& steps = plan.layout.steps;
        const double interval = secondsOfHhmmss(std::abs(required("TSTEP")));
        const int axis = array.axisNamed("TSTEP");
        plan.layout.localDays = true;
        if (interval == 0 || axis < 0) {
            steps.emplace_back();
            return;
        }
        plan.timeAxes = {axis};
        const FileArray* flags = file().find("TFLAG");
        if (flags != nullptr && flags->axes().size() == 3) {
            steps = flaggedSteps(*flags, array.name());
        } else {
            const TimeStep start =
                ordinalMoment(static_cast<int>(required("SDATE")), secondsOfHhmmss(required("STIME")));
            for (std::size_t step = 0; step < array.axes()[axis].size; ++step)
                steps.push_back({start.seconds + interval * static_cast<double>(step)});
        }
        if (std::none_of(steps.begin(), steps.end(), [](const TimeStep& step) { return step.isDated(); }))
            throw InputError("none of its time steps has a date in TFLAG. Write it again, or set TSTEP to 0 if it "
                             "holds for all days.");
        for (TimeStep& step : steps) {
            if (interval >= secondsPerDay && step.isDated())
                step = {missing,
                        DayRange{dayAtSeconds(step.seconds), dayAtSeconds(step.seconds) + dayAtSeconds(interval) - 1}};
        }
    }

    std::optional<std::size_t> surface(const FileArray& array, int axis) const override {
        return array.axes()[axis].name == "LAY" ? std::optional<std::size_t>(0) : std::nullopt;
    }
};

} // namespace

AEROFUSE_GRID_FORMAT(IoapiFile, specific)

} // namespace aerofuse
