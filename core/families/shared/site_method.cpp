#include "core/families/shared/site_method.h"

#include "core/base/letters.h"
#include "core/base/memory.h"
#include "core/base/numbers.h"
#include "core/base/text.h"
#include "core/families/shared/patches.h"
#include "core/stats/site_correlation.h"

namespace aerofuse {
namespace {

std::string siteMethodName(bool vecchia) {
    return vecchia ? text("Vecchia's approximation with ", SiteCorrelation::vecchiaNeighbours,
                          " neighbours; prediction from patches of up to ", Patchwork::totalSize, " sites")
                   : "exact";
}

} // namespace

SiteMethod SiteMethod::choose(Approximation asked, int places, const SamplingOptions& sampling, const Task& task) {
    constexpr int mostQuickPlaces = 200;
    constexpr double matricesInMemory = 100;
    if (asked == Approximation::exact)
        requireMemory(matricesInMemory * sizeof(double) * square(places), text("An exact model of ", places, " sites"),
                      "Use APPROXIMATION=auto, or fit smaller regions.");
    constexpr double numbersPerPlace = 4; // Two in each draw, which are copied to be written.
    requireMemory(numbersPerPlace * sizeof(double) * places * sampling.chains * sampling.draws,
                  text("Keeping the draws of ", places, " sites"), "Lower CHAINS or DRAWS, or fit smaller regions.");
    const bool vecchia = asked == Approximation::automatic ? places > mostQuickPlaces : asked == Approximation::vecchia;
    task.info(text("Gaussian processes: ", siteMethodName(vecchia), "."));
    return {asked, vecchia};
}

void SiteMethod::store(Tree& tree) const {
    tree.attributes["approximation"] = approximationName(asked);
    tree.attributes["method"] = siteMethodName(vecchia);
}

SiteMethod SiteMethod::load(const Tree& tree) {
    const bool vecchia = startsWith(tree.words("method"), "Vecchia");
    if (!vecchia && tree.words("method") != siteMethodName(false))
        throwDamaged("method");
    return {approximationNamed(tree.words("approximation")), vecchia};
}

} // namespace aerofuse
