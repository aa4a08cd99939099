#include "algorithms/inputs/part_parameters.h"

#include "core/base/errors.h"
#include "core/base/numbers.h"
#include "core/base/text.h"

namespace aerofuse {

void declareMapPart(Algorithm& algorithm) {
    algorithm.declare(new QgsProcessingParameterString("TILE", "Only these cells"),
                      "For a job that is split: the block of the whole map to write, as column,row,columns,rows, "
                      "counted from 0. Unlike an EXTENT, it may lie outside MASK or the sources.",
                      Algorithm::optional | Algorithm::advanced);
    algorithm.declare(new QgsProcessingParameterString("BANDS", "Only these bands"),
                      "For a job that is split: the bands of the whole map to write, as first,count, counted from 0. "
                      "Unlike START and END, they may lie in a gap of the sources.",
                      Algorithm::optional | Algorithm::advanced);
}

bool isMapPart(const Run& run) {
    return run.declares("TILE") && (run.has("TILE") || run.has("BANDS"));
}

std::vector<int> readWholeNumbers(const Run& run, const QString& name, const QString& form) {
    std::vector<int> numbers;
    if (!run.declares(name) || !run.has(name))
        return numbers;
    bool valid = true;
    for (const QString& entry : QString::fromStdString(run.words(name)).split(',')) {
        bool isNumber = false;
        numbers.push_back(entry.toInt(&isNumber));
        valid = valid && isNumber && numbers.back() >= 0;
    }
    if (!valid || sizeOf(numbers) != form.count(',') + 1)
        throw InputError(text(name.toStdString(), " is '", run.words(name), "'. Write it as ", form.toStdString(),
                              ", in whole numbers that are not negative."));
    return numbers;
}

Lattice tileOf(const Run& run, Lattice whole) {
    const std::vector<int> numbers = readWholeNumbers(run, "TILE", "column,row,columns,rows");
    if (numbers.empty())
        return whole;
    const Window tile{numbers[0], numbers[1], numbers[2], numbers[3]};
    if (tile.size() == 0 || tile.columns > whole.columns - tile.column || tile.rows > whole.rows - tile.row)
        throw InputError(text("TILE (", run.words("TILE"), ") is empty or reaches past the whole map, of ",
                              whole.columns, " × ", whole.rows, " cells. Its column and row are counted from 0."));
    return whole.within(tile);
}

std::vector<Day> bandsOf(const Run& run, std::vector<Day> whole) {
    const std::vector<int> numbers = readWholeNumbers(run, "BANDS", "first,count");
    if (numbers.empty())
        return whole;
    const int first = numbers[0];
    const int count = numbers[1];
    if (count == 0 || count > sizeOf(whole) - first)
        throw InputError(text("BANDS (", run.words("BANDS"), ") is empty or reaches past the whole map, of ",
                              counted(whole.size(), "band"), ". The first is counted from 0."));
    return {whole.begin() + first, whole.begin() + first + count};
}

} // namespace aerofuse
