#include "algorithms/inputs/stack_parameters.h"
#include "algorithms/inputs/target_parameters.h"
#include "core/io/raster/stack_writer.h"
#include "core/regrid/regridding.h"

namespace aerofuse {

class TargetGrid final : public AlgorithmOf<TargetGrid> {
    Listing listing() const override {
        return {"targetgrid", "Make a target grid", Group::prepare, "target,grid,reference,cells,mask,template,tiles",
                "Writes the cells that 'predictgrid' would map from these sources and settings, without a model: 1 "
                "inside MASK, and no data outside. Use it to check a map's size before a long fit, or as the REFERENCE "
                "of runs whose cells must line up.\n"
                "Example: SOURCES=cmaq.tif CELL_SIZE=1000 MASK=states.gpkg OUTPUT=cells.tif"};
    }

    void declareParameters() override {
        declareStacks(*this, "SOURCES", "Source stacks",
                      "The finest sets what is left empty. Without any, give REFERENCE, or CRS, CELL_SIZE and an area.",
                      optional);
        declareTarget(*this);
        declareStackOutput(*this, "OUTPUT", "Cells", "A raster with one band.");
    }

    void execute(Run& run) const override {
        const Target target = readTarget(run, readStacks(run, "SOURCES"));
        StackWriter writer(stageStackOutput(run, "OUTPUT"), {target.lattice, {""}, "cells"});
        const std::vector<Window> tiles = target.lattice.tiles(stackTileSide);
        for (const Window& tile : tiles) {
            writeWindow(writer, 0, tile, std::vector<double>(tile.size(), 1), target.mask);
            run.task().advance(1.0 / static_cast<double>(tiles.size()));
        }
        writer.close();
    }
};

AEROFUSE_ALGORITHM(TargetGrid)

} // namespace aerofuse
