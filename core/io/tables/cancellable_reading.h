#pragma once

#include "core/base/task.h"

#include <QString>

namespace aerofuse {

/// While it lives, this thread's reads of a file that is opened under `nameOf` fail once the task is cancelled. That
/// stops a driver which parses a whole file in one call. Check the task after each such call.
class CancellableReading {
public:
    explicit CancellableReading(Task task);
    ~CancellableReading();
    CancellableReading(const CancellableReading&) = delete;
    CancellableReading& operator=(const CancellableReading&) = delete;

    static QByteArray nameOf(const QByteArray& path);
    const Task& task() const { return task_; }

private:
    Task task_;
    const Task* outer_;
};

} // namespace aerofuse
