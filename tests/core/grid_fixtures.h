#pragma once

#include "core/base/numbers.h"
#include "core/data/band_calendar.h"
#include "core/data/stack.h"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <functional>

namespace aerofuse::test {

/// Longitude and latitude times a constant.
class ScaledDegrees final : public Projection {
public:
    explicit ScaledDegrees(double unitsPerDegree) : scale_(unitsPerDegree) {}

    void toLonLat(std::vector<Point>& points) const override {
        for (Point& point : points)
            point = {point.x / scale_, point.y / scale_};
    }
    void fromLonLat(std::vector<Point>& points) const override {
        for (Point& point : points)
            point = {std::remainder(point.x, 360) * scale_, point.y * scale_};
    }
    bool isGeographic() const override { return scale_ == 1; }
    std::string definition() const override { return std::to_string(scale_); }

private:
    double scale_;
};

inline const ProjectionPtr degrees = std::make_shared<ScaledDegrees>(1);
/// 100,000 units to the degree, so that a unit is about a metre.
inline const ProjectionPtr flatMetres = std::make_shared<ScaledDegrees>(1e5);

inline Lattice northUp(const ProjectionPtr& projection, Point corner, double size, int columns, int rows) {
    return {projection, {corner.x, size, 0, corner.y, 0, -size}, columns, rows};
}

inline Day dayAt(const char* date) {
    return parseIsoDate(date).value();
}

/// A stack whose values come from a function, and which notes how it is read.
class FormulaStack final : public Stack {
public:
    using Formula = std::function<double(int band, Cell cell)>;

    FormulaStack(std::string name, Lattice lattice, const std::vector<std::string>& bands, Formula formula)
        : name_(std::move(name)), lattice_(std::move(lattice)), calendar_(bands, name_), formula_(std::move(formula)) {}

    const std::string& name() const override { return name_; }
    const std::string& unit() const override { return unit_; }
    const Lattice& lattice() const override { return lattice_; }
    std::optional<int> bandOn(Day day) const override { return calendar_.bandOn(day); }
    std::vector<Day> days() const override { return calendar_.days(); }
    void read(int band, const Window& window, double* values) const override {
        ++reads;
        largestRead = std::max(largestRead.load(), window.size());
        for (int row = window.row; row < window.row + window.rows; ++row) {
            for (int column = window.column; column < window.column + window.columns; ++column)
                *values++ = formula_(band, {column, row});
        }
    }

    mutable std::atomic<int> reads{0};
    mutable std::atomic<std::size_t> largestRead{0};

private:
    std::string name_;
    std::string unit_;
    Lattice lattice_;
    BandCalendar calendar_;
    Formula formula_;
};

/// The same values, given row by row, in every band.
inline std::shared_ptr<FormulaStack> listedStack(const Lattice& lattice, const std::vector<double>& values,
                                                 const std::vector<std::string>& bands = {""}) {
    return std::make_shared<FormulaStack>("grid", lattice, bands, [=](int /*band*/, Cell cell) {
        return values.at(cell.row * lattice.columns + cell.column);
    });
}

} // namespace aerofuse::test
