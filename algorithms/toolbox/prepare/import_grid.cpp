#include "algorithms/framework/qgis_compat.h"
#include "algorithms/inputs/day_parameters.h"
#include "algorithms/inputs/prediction_parameters.h"
#include "algorithms/inputs/stack_parameters.h"
#include "algorithms/inputs/target_parameters.h"
#include "core/base/errors.h"
#include "core/base/text.h"
#include "core/io/grids/grid_import.h"

namespace aerofuse {
namespace {

GridSelection readGridSelection(const Run& run) {
    GridSelection selection{run.words("VARIABLE"), {}, readDayOptions(run)};
    if (const std::string quality = run.choice("QUALITY"); quality != "high")
        selection.field.quality = quality == "medium" ? Quality::medium : Quality::all;
    if (run.has("LAYER"))
        selection.field.layer = run.integer("LAYER");
    return selection;
}

class ImportGrid final : public AlgorithmOf<ImportGrid> {
    Listing listing() const override {
        return {
            "importgrid", "Import model or satellite files", Group::prepare,
            "import,netcdf,hdf,grib,cmaq,ioapi,wrf,cams,era5,merra,geos-cf,goes,modis,viirs,maiac,aod,swath,stack",
            "Makes a stack, with a band per day, from files as they are downloaded: CMAQ IOAPI, WRF-Chem, CF NetCDF "
            "and GRIB (CAMS, ERA5, MERRA-2, GEOS-CF), GOES ABI, MODIS and VIIRS swaths, MAIAC tiles, and GeoTIFFs "
            "with a date in their names.\n"
            "It takes the surface level, applies scale, fill values and quality flags, turns mass concentrations "
            "into µg/m³, and makes local days of the time steps. The output keeps the files' own cells unless you "
            "choose others. A swath has none, and needs REFERENCE or CELL_SIZE.\n"
            "Example: INPUT=CCTM_ACONC_20160115.nc VARIABLE=ASO4J+ANO3J NAME=cmaq UTC_OFFSET=-6 OUTPUT=cmaq.tif"};
    }

    void declareParameters() override {
        declare(new QgsProcessingParameterMultipleLayers("INPUT", "Files or folders", compat::files),
                "The files of one product. A folder stands for the grids in it and in its subfolders.");
        declare(new QgsProcessingParameterString("VARIABLE", "Variable"),
                "Its name in the files, or a sum such as ASO4J+ANO3J or 1.375*SO4SMASS+BCSMASS. Left empty, it is the "
                "only variable, or a satellite product's AOD at 550 nm; otherwise the error lists them.",
                optional);
        declare(new QgsProcessingParameterString("NAME", "Name of the stack"),
                "The name of its column in matchups and models. Left empty, it is the variable's.", optional);
        declareChoice("QUALITY", "Least quality", {"high", "medium", "all"},
                      "The retrievals to keep, by the product's own flags.");
        declareDayParameters(*this);
        declareTarget(*this);
        declareDates(*this);
        declareInteger(
            "MIN_HOURS", "Least hours in a day", 0, 0, hoursPerDay,
            "A day of which a model's time steps cover fewer hours is left out. At 0 it is kept, with a warning.",
            advanced);
        declareInteger(
            "LAYER", "Layer", QVariant(), 1, 100000,
            "The entry, counted from 1, on a variable's axis of levels or wavelengths. Left empty, the surface.",
            optional | advanced);
        declareStackOutput(*this, "OUTPUT", "Stack", "A stack with a band per day, and its name, unit and UTC offset.");
    }

    void execute(Run& run) const override {
        const GridSelection selection = readGridSelection(run);
        const DayRequest days{selection.options, readDates(run), run.integer("MIN_HOURS")};
        const QString path = stageStackOutput(run, "OUTPUT");
        GridCollection grids = collectGrids(run.files("INPUT"), selection, run.task().part(0.15));
        for (const Granule& granule : grids.granules)
            run.outputs().protectInput(QString::fromStdString(granule.layout.file));
        if (run.has("NAME"))
            grids.name = run.words("NAME");
        const Target target = readImportTarget(run, grids, run.task().part(0.05));
        writeImportedStack(grids, days, target, path, run.task().part(0.8));
        reportQuality(*selection.field.tally, run.task());
    }
};

} // namespace

AEROFUSE_ALGORITHM(ImportGrid)

} // namespace aerofuse
