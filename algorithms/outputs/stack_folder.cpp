#include "algorithms/outputs/stack_folder.h"

#include "core/base/errors.h"
#include "core/base/text.h"

#include <qgsprocessingparameters.h>

#include <QDir>
#include <QRegularExpression>

namespace aerofuse {

StackFolder::StackFolder(Run& run, QString parameter)
    : run_(run), parameter_(std::move(parameter)), folder_(QgsProcessingParameters::parameterAsFileOutput(
                                                       run.definition(parameter_), run.parameters(), run.context())) {
    if (folder_.isEmpty())
        throw InputError(text(parameter_.toStdString(), " is empty. Give the path of the folder to write."));
    run.setResult(parameter_, folder_);
}

StackWriter& StackFolder::add(const StackHeader& header) {
    const QRegularExpression unsafe("[^\\w.-]+", QRegularExpression::UseUnicodePropertiesOption);
    const QString base = QString::fromStdString(header.name).replace(unsafe, "_");
    QString fileName = base + ".tif";
    for (int repeat = 2; paths_.contains(path(fileName), Qt::CaseInsensitive); ++repeat)
        fileName = QString("%1_%2.tif").arg(base).arg(repeat);
    paths_.append(path(fileName));
    return open_.emplace_back(stage(fileName), header);
}

void StackFolder::close() {
    for (StackWriter& writer : open_)
        writer.close();
    open_.clear();
    run_.setResult("OUTPUT_LAYERS", paths_);
}

QString StackFolder::path(const QString& fileName) const {
    return QDir(folder_).filePath(fileName);
}

QString StackFolder::stage(const QString& fileName) {
    return run_.outputs().stage(path(fileName));
}

} // namespace aerofuse
