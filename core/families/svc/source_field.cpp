#include "core/families/svc/source_field.h"

namespace aerofuse::svc {
namespace {

/// Without a band, nothing in the file would bound the lattice's size.
StackCopy storedSource(const Tree& tree, const ProjectionFactory& projections) {
    StackCopy stack(tree, projections);
    if (stack.bandCount() == 0)
        throwDamaged("values");
    requireLatticeMemory(stack, 0, Task(1));
    return stack;
}

} // namespace

SourceField::SourceField(StackCopy stack, std::optional<Transform> transform, const std::optional<LatticePrior>& prior,
                         const Task& task)
    : stack_(std::move(stack)), graph_(stack_.lattice().columns, stack_.lattice().rows, task),
      model_(GapModel::learn(stack_, stack_.bandCount(), graph_, transform, prior, task)), filling_(stack_.bandCount()),
      filled_(stack_.bandCount()) {}

SourceField::SourceField(const Tree& tree, const ProjectionFactory& projections)
    : stack_(storedSource(tree, projections)), graph_(stack_.lattice().columns, stack_.lattice().rows),
      model_(GapModel::load(tree)), filling_(stack_.bandCount()), filled_(stack_.bandCount()) {}

Tree SourceField::store() const {
    Tree tree = stack_.store();
    model_.store(tree);
    return tree;
}

SourceField::JointNormal SourceField::jointAt(const std::vector<int>& cells, Day day, const Task& task) const {
    const Climatology& climatology = model_.climatology;
    const int count = sizeOf(cells);
    JointNormal joint{Vector::Constant(count, climatology.mean), Matrix::Zero(count, count)};
    const std::optional<int> band = stack_.bandOn(day);
    const std::vector<double> values = band ? model_.transformed(wholeBand(stack_, *band)) : std::vector<double>();
    if (!hasNumber(values)) {
        joint.covariance.setConstant(climatology.betweenBands);
        joint.covariance.diagonal().setConstant(climatology.variance());
        return joint;
    }
    joint.covariance.diagonal().setConstant(climatology.variance());
    std::vector<int> inside;
    std::vector<int> insideCells;
    for (int i = 0; i < count; ++i) {
        if (cells[i] >= 0) {
            inside.push_back(i);
            insideCells.push_back(cells[i]);
        }
    }
    if (inside.empty())
        return joint;
    const auto [kappa, noiseVariance] = model_.posterior.centre();
    const LatticeFactor factor(graph_, values, kappa * noiseVariance, task);
    const std::vector<double> field = smoothedField(factor, values);
    for (const int i : inside)
        joint.mean[i] = field[cells[i]];
    Matrix covariance = factor.inverseAt(insideCells, task);
    covariance.diagonal().array() += 1;
    joint.covariance(inside, inside) = noiseVariance * covariance;
    return joint;
}

void SourceField::fillBands(const Task& task) const {
    task.forEach(stack_.bandCount(), [&](int band) {
        const std::lock_guard lock(filling_[band]);
        if (filled_[band].mean.empty())
            filled_[band] = model_.fill(graph_, model_.transformed(wholeBand(stack_, band)), task);
        task.advance(1.0 / stack_.bandCount());
    });
}

std::pair<double, double> SourceField::marginalAt(int cell, Day day) const {
    const std::optional<int> band = stack_.bandOn(day);
    if (!band || cell < 0)
        return {model_.climatology.mean, model_.climatology.variance()};
    return {filled_[*band].mean[cell], filled_[*band].variance[cell]};
}

} // namespace aerofuse::svc
