#include "core/io/grids/grid_collection.h"

#include "core/base/errors.h"
#include "core/base/letters.h"
#include "core/base/lists.h"
#include "core/base/text.h"
#include "core/geometry/footprint.h"
#include "core/io/grids/time_text.h"
#include "core/io/grids/variable_sum.h"
#include "core/io/probe/probe.h"

#include <QDirIterator>

#include <algorithm>
#include <map>
#include <set>
#include <utility>

namespace aerofuse {
namespace {

template <class Action>
auto namingFile(const std::string& path, const Action& action) {
    const auto named = [&](const std::string& message) {
        return message.find("'" + path + "'") != std::string::npos ? message
                                                                   : text("Cannot read '", path, "': ", message);
    };
    try {
        return action();
    } catch (const InputError& error) {
        throw InputError(named(error.what()));
    } catch (const FileError& error) {
        throw FileError(named(error.what()));
    }
}

class NamedField final : public Field {
public:
    NamedField(std::unique_ptr<Field> field, const std::string& path) : field_(std::move(field)) {
        layout = field_->layout;
        layout.file = path;
    }
    std::vector<double> read(int step, const Window& window) override {
        return namingFile(layout.file, [&] { return field_->read(step, window); });
    }
    std::vector<Point> positions() override {
        return namingFile(layout.file, [&] { return field_->positions(); });
    }

private:
    std::unique_ptr<Field> field_;
};

struct ListedFile {
    std::string path;
    bool inFolder;
};

/// A file with a grid's extension counts even if it is none, since a failed download must not become a silent gap.
bool looksLikeGrid(const QFileInfo& file) {
    const std::string suffix = file.suffix().toLower().toStdString();
    return isListed(suffix, "nc nc4 ncf cdf hdf h5 he5 grib grib2 grb grb2 tif tiff asc img") ||
           fileKindOf(file.filePath().toStdString()) != FileKind::other;
}

std::vector<ListedFile> listGridFiles(const QStringList& inputs) {
    std::map<QString, ListedFile> files;
    for (const QString& input : inputs) {
        if (!QFileInfo::exists(input))
            throw FileError(text("There is no file or folder '", input.toStdString(), "'. Check the path."));
        if (QFileInfo(input).isFile())
            files[QFileInfo(input).canonicalFilePath()] = {input.toStdString(), /*inFolder=*/false};
        bool found = QFileInfo(input).isFile();
        for (QDirIterator inside(input, QDir::Files, QDirIterator::Subdirectories); inside.hasNext();) {
            if (const QFileInfo file(inside.next()); looksLikeGrid(file)) {
                files.try_emplace(file.canonicalFilePath(),
                                  ListedFile{file.filePath().toStdString(), /*inFolder=*/true});
                found = true;
            }
        }
        if (!found)
            throw InputError(text("The folder '", input.toStdString(),
                                  "' holds no NetCDF, HDF, GRIB or GeoTIFF file. Unpack any archives."));
    }
    if (files.empty())
        throw InputError("INPUT is empty. Give at least one file or folder.");
    return valuesOf(files);
}

std::unique_ptr<GridFile> openKnownGrid(const std::string& path) {
    std::unique_ptr<GridFile> file = openGridFile(path);
    if (!file)
        throw InputError(
            "it is no NetCDF, HDF, GRIB or raster file. Unpack it if it is an archive, or fetch it again.");
    if (file->variables().empty())
        throw InputError(
            "none of its variables is a map with coordinates. Keep its longitudes and latitudes when you cut a file.");
    return file;
}

std::string obviousVariable(const GridFile& file) {
    const std::vector<std::string> candidates = file.mainVariables();
    if (candidates.size() != 1)
        throw InputError(text("it holds several variables: ", quotedList(candidates, 300),
                              ". Choose one with importgrid's VARIABLE."));
    return candidates.front();
}

std::vector<std::unique_ptr<Field>> openTerms(const GridFile& file, const std::vector<SumTerm>& terms,
                                              const FieldRequest& request) {
    return listOf(terms, [&](const SumTerm& term) { return file.open(term.variable, request); });
}

class Collector {
public:
    Collector(const GridSelection& selection, bool series) : selection_(selection), series_(series) {
        if (!selection.variable.empty())
            terms_ = parseVariableSum(selection.variable);
    }

    /// Returns false if a folder's file lacks the variable.
    bool add(const ListedFile& listed) {
        const std::unique_ptr<GridFile> file = openKnownGrid(listed.path);
        if (selection_.variable.empty())
            agreeOn(obviousVariable(*file));
        const std::vector<std::string> held = file->variables();
        for (const SumTerm& term : terms_) {
            if (containsName(held, term.variable))
                continue;
            absence_ = text("it has no variable '", term.variable, "'. It holds ", quotedList(held, 300), ".");
            if (!listed.inFolder)
                throw InputError(absence_);
            return false;
        }
        std::vector<std::unique_ptr<Field>> fields = openTerms(*file, terms_, selection_.field);
        if (collection_.granules.empty()) {
            collection_.unit = importedUnit(fields.front()->layout.unit, selection_.options);
            collection_.name = file->statedName();
        }
        FieldLayout layout = sumOfFields(terms_, std::move(fields), collection_.unit, selection_.options)->layout;
        layout.file = listed.path;
        if (file->mayBeDatedByName())
            dateByName(layout);
        check(layout);
        collection_.granules.push_back({std::move(layout), opener(listed.path)});
        return true;
    }

    const std::string& absence() const { return absence_; }

    GridCollection result() && {
        if (!collection_.name.empty())
            return std::move(collection_);
        for (const SumTerm& term : terms_)
            collection_.name += (collection_.name.empty() ? "" : "_") + term.variable;
        if (collection_.name == "Band1" && !collection_.granules.empty()) // GDAL's name for a raster that it converted.
            collection_.name =
                QFileInfo(QString::fromStdString(collection_.granules[0].layout.file)).completeBaseName().toStdString();
        return std::move(collection_);
    }

private:
    void agreeOn(const std::string& variable) {
        if (!terms_.empty() && !sameName(terms_[0].variable, variable))
            throw InputError(text("it holds '", variable, "', but an earlier file holds '", terms_[0].variable,
                                  "'. Choose one with VARIABLE."));
        terms_ = {{1, variable}};
    }

    /// A year or a month in a lone file's name is too often something else.
    void dateByName(FieldLayout& layout) const {
        if (layout.steps.size() != 1 || layout.steps[0].isDated())
            return;
        layout.steps[0] = stepInName(QFileInfo(QString::fromStdString(layout.file)).fileName().toStdString(), series_);
        layout.localDays = true;
        if (layout.steps[0].isDated())
            layout.notes.emplace_back("Dates are taken from the files' names.");
    }

    void check(const FieldLayout& layout) const {
        if (!collection_.granules.empty() && collection_.granules[0].layout.isSwath() != layout.isSwath())
            throw InputError(text("it and '", collection_.granules[0].layout.file,
                                  "' are not both swaths. Import them separately."));
        if (!layout.isSwath() && std::isnan(groundCellKm(layout.lattice)))
            throw InputError("its cells are not on the Earth. Check the attributes that describe its grid.");
        if (layout.observed && !layout.steps.empty() && !layout.steps[0].isDated() && series_)
            throw InputError("it has no time. Put its date in its name, such as 2019-03-19T1512.");
    }

    std::function<std::unique_ptr<Field>()> opener(const std::string& path) const {
        return [path, terms = terms_, selection = selection_, unit = collection_.unit] {
            return namingFile(path, [&]() -> std::unique_ptr<Field> {
                return std::make_unique<NamedField>(sumOfFields(terms,
                                                                openTerms(*openKnownGrid(path), terms, selection.field),
                                                                unit, selection.options),
                                                    path);
            });
        };
    }

    const GridSelection& selection_;
    bool series_;
    std::vector<SumTerm> terms_;
    std::string absence_;
    GridCollection collection_;
};

} // namespace

std::string firstVariableOf(const std::string& path) {
    return namingFile(path, [&] { return openKnownGrid(path)->mainVariables().front(); });
}

GridCollection collectGrids(const QStringList& inputs, const GridSelection& selection, const Task& task) {
    const std::vector<ListedFile> files = listGridFiles(inputs);
    QStringList paths;
    for (const ListedFile& file : files)
        paths.append(QString::fromStdString(file.path));
    requireSafeToOpen(paths, task);
    Collector collector(selection, files.size() > 1 || files.front().inFolder);
    std::vector<std::string> lacking;
    for (const ListedFile& file : files) {
        if (!namingFile(file.path, [&] { return collector.add(file); }))
            lacking.push_back(file.path);
        task.advance(1.0 / sizeOf(files));
    }
    if (lacking.size() == files.size())
        throw InputError(text("Cannot read '", lacking.back(), "': ", collector.absence()));
    GridCollection collection = std::move(collector).result();
    if (!lacking.empty())
        task.warning(text("Passed over ", counted(lacking.size(), "file"), " without '", selection.variable,
                          "': ", quotedList(lacking, 3), "."));
    task.info(text("Reading '", collection.name, "'", collection.unit.empty() ? "" : " (" + collection.unit + ")",
                   " from ", counted(collection.granules.size(), "file"), "."));
    std::set<std::string> told;
    for (Granule& granule : collection.granules) {
        for (const std::string& note : std::exchange(granule.layout.notes, {})) {
            if (told.insert(note).second)
                task.info(note);
        }
    }
    return collection;
}

} // namespace aerofuse
