#include "algorithms/inputs/number_lists.h"
#include "algorithms/inputs/table_parameters.h"
#include "algorithms/outputs/table_output.h"
#include "core/base/errors.h"
#include "core/shapes/region.h"

namespace aerofuse {

class Buffers final : public AlgorithmOf<Buffers> {
    Listing listing() const override {
        return {
            "buffers", "Buffer sites", Group::geometry, "buffer,disc,ring,radius,geodesic,ground distance,land use",
            "Draws a disc of each radius around each distinct site, or the rings between successive radii. Radii "
            "are metres on the ground, whatever the CRS of the sites.\n"
            "The polygons are in WGS 84, and are cut in two where they cross the antimeridian. To sum roads or land "
            "cover within them, use 'buffercovariates', which needs no polygons.\n"
            "Example: INPUT=monitors.csv RADII=100,300,1000 RINGS=true OUTPUT=rings.gpkg"};
    }

    void declareParameters() override {
        declareTableParameters(*this, "Sites", "A point layer or a table with coordinates. It needs no date or value.");
        declare(new QgsProcessingParameterString("RADII", "Radii in metres", landUseRadii),
                "Separated by commas, each up to 2,000 km.");
        declare(new QgsProcessingParameterBoolean("RINGS", "Rings instead of discs", false),
                "Leaves the next smaller disc out of each, so that a site's polygons do not overlap.");
        declareTableOutput(*this, "OUTPUT", "Buffers", RowGeometry::polygons,
                           "A polygon per site and radius: site, radius, inner_radius.");
    }

    void execute(Run& run) const override {
        constexpr double largestKm = 2000;
        const std::vector<double> radii = readRadii(run, landUseRadii, largestKm);
        if (radii.front() == 0)
            throw InputError("RADII holds 0, which has no disc. Give distances in metres, such as 100,300,1000.");
        const bool rings = run.flag("RINGS");
        TableOutput output(run, "OUTPUT");
        const std::vector<Site> sites = readInputTable(run, TableNeeds::positionsOnly()).table.sites;
        const int count = sizeOf(sites) * sizeOf(radii);
        const auto fields = withRealFields({{"site", FieldType::text}}, {"radius", "inner_radius"});
        output.write(fields, RowGeometry::polygons, count, [&](int row) {
            const Site& site = sites[row / radii.size()];
            const std::size_t radius = row % radii.size();
            const double inner = rings && radius > 0 ? radii[radius - 1] : 0;
            const Region outline =
                bufferAround({site.position.lon, site.position.lat}, radii[radius] / 1000, inner / 1000);
            run.task().advance(1.0 / count);
            return OutputRow{{QString::fromStdString(site.name), radii[radius], inner}, {}, outline.wkb()};
        });
    }
};

AEROFUSE_ALGORITHM(Buffers)

} // namespace aerofuse
