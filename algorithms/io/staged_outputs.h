#pragma once

#include <QString>
#include <QStringList>

#include <memory>
#include <vector>

class QTemporaryDir;

namespace aerofuse {

/// Makes a run's files appear whole or not at all. Each is written in a hidden folder beside its destination and
/// renamed on commit; without a commit, the folders are removed.
class StagedOutputs {
public:
    StagedOutputs();
    ~StagedOutputs();

    /// Notes a file that the run reads, so that no output replaces it, nor the layer read from it if it is a container.
    void protectInput(const QString& path, const QString& layer = {});

    /// The path to write instead of `destination`. It has the same file name, and whatever is written beside it moves
    /// along. Stage before long work, so that an unwritable destination fails early.
    QString stage(const QString& destination);

    /// As `stage`, for one layer of a container such as a GeoPackage: the staged file starts as a copy of the existing
    /// one, several layers share it, and it may be a file that the run reads another layer of.
    QString stageContainer(const QString& destination, const QString& layer = {});

    void commit();

private:
    struct Entry {
        QString destination;
        bool container;
        std::unique_ptr<QTemporaryDir> folder;
        QString stagedPath() const;
    };
    const Entry& add(const QString& destination, bool container);
    void checkInputsAreSafe() const;

    std::vector<Entry> entries_;
    QStringList inputs_;
    QStringList inputLayers_;
    QStringList outputLayers_;
};

} // namespace aerofuse
