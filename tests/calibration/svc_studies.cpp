#include "core/base/text.h"
#include "core/families/svc/sampler.h"
#include "study.h"
#include "tiny_svc.h"

#include <numeric>

namespace aerofuse::test {
namespace {

std::string onDay(const std::string& variable, int day) {
    return text(variable, '[', isoDate(day), ']');
}

/// Pairs the names in the posterior with the members of a draw.
std::vector<std::pair<std::string, double*>> namedMembers(TinyDraw& p) {
    std::vector<std::pair<std::string, double*>> members{{"rho", &p.rho},  {"sigma2", &p.sigma2}, {"c11", &p.c11},
                                                         {"c21", &p.c21},  {"c22", &p.c22},       {"tau0", &p.tau0},
                                                         {"tau1", &p.tau1}};
    for (int process = 0; process < 2; ++process) {
        for (int day = 0; day < TinySvc::days; ++day)
            members.emplace_back(onDay(text("range", process), day), &p.effectiveRange.at(process).at(day));
    }
    return members;
}

struct SvcDesign {
    SvcVariant variant;
    SvcPriors priors = SvcPriors::scaled;
    bool cloudy = true;   ///< Otherwise the table gives the source where the stack lacks it.
    double lagFactor = 1; ///< Other than 1, it is a flaw.
};

/// The stack is fixed, and the scales come from readings that have nothing to do with a trial's.
class SvcSetting {
public:
    explicit SvcSetting(const SvcDesign& design)
        : design_(design), options_(tiny_.options(design.variant, design.priors)), scales_(scalesOf(tiny_)),
          grids_(modelGrids(options_)),
          structure_(svc::learnStructure(tiny_.readings, options_, grids_, FitPurpose::direct, Task(1))),
          distances_(chordsKm(tiny_.everyDay.sitePlaces(), tiny_.everyDay.sitePlaces())) {
        const LatticeParameters lattice =
            grids_.source ? grids_.source->model().posterior.centre() : LatticeParameters();
        gaps_.emplace(tiny_, lattice.kappa, lattice.noiseVariance);
        for (int row = 0; row < tinyRows; ++row) {
            if (!std::isnan(tiny_.everyDay.value[row]))
                seen_.push_back(row);
            if (std::isnan(tiny_.everyDay.numbers("aod")[row]) && tiny_.everyDay.site[row] + 1 < TinySvc::places)
                cloudy_.push_back(row);
        }
    }

    Trial trial(Random& random) const {
        TinyDraw p = drawFromPrior(options_, scales_, random);
        const std::vector<double> aod = gaps_->draw(random);
        Trial trial;
        for (const auto& [name, value] : namedMembers(p))
            trial.truth[name] = *value;
        for (const int row : cloudy_)
            trial.truth[imputedName(row)] = aod[row];
        p.rho *= design_.lagFactor;
        const Matrix loadings = loadingsOf(tiny_, options_, scales_, p, aod, distances_);
        const Vector world = loadings * standardNormals(loadings.cols(), 1, random);
        const double centre = structure_.hasPaperPriors() ? 0 : scales_.reading;
        trial.truth["gamma[wind]"] = world[windEffect];
        trial.truth[onDay("alpha0", 2)] = world[localIntercept] - world[localBeta0] + centre * (1 - p.rho);
        trial.truth[onDay("alpha1", 2)] = world[lastDailySlope];

        const Vector readings = world(seen_);
        Table rows = tiny_.readings;
        for (int row = 0; row < rows.rowCount(); ++row) {
            rows.value[row] = centre + readings[row];
            if (!design_.cloudy)
                rows.columns[0].numbers[row] = aod[seen_[row]];
        }
        trial.draws = drawsGiven(rows, random);
        trial.derive([&](Quantities& draw) { draw["likelihood"] = likelihood(readings, draw, p, aod); });
        return trial;
    }

private:
    static svc::ModelGrids modelGrids(const SvcOptions& options) {
        svc::ModelGrids grids{nullptr, std::vector<std::optional<svc::StackCopy>>(1)};
        if (options.variant != SvcVariant::noSource)
            grids.source = std::make_unique<svc::SourceField>(
                svc::StackCopy(*options.grids.front(), {0, TinySvc::days - 1}, Task(1)), Transform::none,
                options.priors == SvcPriors::paper ? std::optional(LatticePrior()) : std::nullopt, Task(1));
        return grids;
    }

    /// Row 6, the first site on the second day, stands for all in the plots.
    static std::string imputedName(int row) { return row == 6 ? "imputed source" : text("imputed source ", row); }

    std::vector<Quantities> drawsGiven(const Table& rows, Random& random) const {
        SvcOptions options = options_;
        options.sampling = oneChain(100, 10 * rankedDraws, random);
        const svc::Panel panel(rows, options.terms, grids_, structure_, Task(1));
        const svc::Sample sample = svc::samplePosterior(panel, structure_, options, grids_, Task(1));
        const auto& [indices, imputed] = sample.forPrediction;
        std::vector<int> all(indices.size());
        std::iota(all.begin(), all.end(), 0);
        std::vector<Quantities> draws;
        for (const int kept : evenlySpaced(all)) {
            Quantities& draw = draws.emplace_back(drawOf(sample.posterior, indices[kept]));
            for (int i = 0; i < imputed.rows(); ++i)
                draw[imputedName(cloudy_.at(i))] = scales_.aod * (structure_.hasPaperPriors() ? 0 : 1) +
                                                   imputed(i, kept) * (structure_.hasPaperPriors() ? 1 : scales_.aodSd);
        }
        return draws;
    }

    /// With every coefficient integrated out. `p` and `aod` supply what the variant does not draw.
    double likelihood(const Vector& readings, const Quantities& draw, TinyDraw p, std::vector<double> aod) const {
        const auto take = [&](const std::string& name, double& value) {
            value = draw.count(name) > 0 ? draw.at(name) : value;
        };
        for (const auto& [name, value] : namedMembers(p))
            take(name, *value);
        for (const int row : cloudy_)
            take(imputedName(row), aod[row]);
        const Matrix loadings = loadingsOf(tiny_, options_, scales_, p, aod, distances_)(seen_, Eigen::all);
        return logNormalDensity(readings, loadings * loadings.transpose());
    }

    SvcDesign design_;
    TinySvc tiny_;
    SvcOptions options_;
    TinyScales scales_;
    svc::ModelGrids grids_;
    svc::Structure structure_;
    Matrix distances_;
    std::optional<TinyGaps> gaps_;
    std::vector<int> seen_;
    std::vector<int> cloudy_; ///< The monitors' rows without a source.
};

Study svcStudy(const std::string& name, Study::Claim claim, int quickTrials, int fullTrials, const SvcDesign& design) {
    const SvcVariant variant = design.variant;
    const SvcPriors priors = design.priors;
    std::vector<std::string> quantities{"sigma2", "gamma[wind]", onDay("alpha0", 2)};
    const auto add = [&](bool present, const std::vector<std::string>& more) {
        quantities.insert(quantities.end(), more.begin(), present ? more.end() : more.begin());
    };
    const bool source = variant != SvcVariant::noSource;
    const bool intercept = variant != SvcVariant::globalIntercept;
    add(variant != SvcVariant::noAutoregression, {"rho"});
    add(intercept, {"c11", onDay("range0", 1)});
    add(intercept && source, {"c21"});
    add(source, {"c22", onDay("range1", 2), onDay("alpha1", 2)});
    add(source && design.cloudy, {"imputed source"});
    add(priors == SvcPriors::scaled, {"tau0"});
    add(priors == SvcPriors::scaled && source, {"tau1"});
    add(true, {"likelihood"});
    const auto setting = std::make_shared<SvcSetting>(design);
    return {name, claim, quickTrials, fullTrials, quantities, [=](Random& random) { return setting->trial(random); }};
}

} // namespace

std::vector<Study> svcStudies() {
    using Claim = Study::Claim;
    return {svcStudy("Full model", Claim::exact, 60, 800, {SvcVariant::full}),
            svcStudy("Global intercept", Claim::exact, 0, 300, {SvcVariant::globalIntercept}),
            svcStudy("No autoregression", Claim::exact, 0, 200, {SvcVariant::noAutoregression}),
            svcStudy("No source", Claim::exact, 0, 300, {SvcVariant::noSource}),
            svcStudy("Printed priors and no cloud", Claim::exact, 0, 200, {SvcVariant::full, SvcPriors::paper, false}),
            svcStudy("Printed priors", Claim::exact, 40, 300, {SvcVariant::full, SvcPriors::paper}),
            svcStudy("Control with the lag's sign reversed", Claim::flawed, 20, 50,
                     {SvcVariant::noSource, SvcPriors::scaled, true, -1})};
}

} // namespace aerofuse::test
