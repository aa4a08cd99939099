#pragma once

#include "algorithms/framework/run.h"
#include "core/io/raster/stack_writer.h"

#include <deque>

namespace aerofuse {

/// Writes stacks into a folder destination, each in a file named after it. The algorithm also declares the output
/// OUTPUT_LAYERS, which lists them for a graphical model.
class StackFolder {
public:
    StackFolder(Run& run, QString parameter);

    /// Starts a stack. Its writer is valid until `close`.
    StackWriter& add(const StackHeader& header);
    /// Completes the stacks added so far, and lists them in the results.
    void close();
    /// Where a file of the folder ends up.
    QString path(const QString& fileName) const;
    /// The path to write for another file in the folder.
    QString stage(const QString& fileName);

private:
    Run& run_;
    QString parameter_;
    QString folder_;
    QStringList paths_;
    std::deque<StackWriter> open_;
};

} // namespace aerofuse
