#include "core/io/tables/cancellable_reading.h"

#include <cpl_vsi.h>

#include <utility>

namespace aerofuse {
namespace {

constexpr const char* cancellablePrefix = "/vsiaerofuse/";
thread_local const Task* readingTask = nullptr;

VSILFILE* handleOf(void* file) {
    return static_cast<VSILFILE*>(file);
}

std::size_t readUnlessCancelled(void* file, void* buffer, std::size_t size, std::size_t count) noexcept {
    try {
        if (readingTask != nullptr)
            readingTask->checkCancelled();
        return VSIFReadL(buffer, size, count, handleOf(file));
    } catch (...) {
        return 0;
    }
}

bool installCancellableFiles() noexcept {
    VSIFilesystemPluginCallbacksStruct* calls = VSIAllocFilesystemPluginCallbacksStruct();
    calls->stat = [](void*, const char* path, VSIStatBufL* status, int flags) {
        return VSIStatExL(path, status, flags);
    };
    calls->open = [](void*, const char* path, const char* access) -> void* { return VSIFOpenL(path, access); };
    calls->tell = [](void* file) { return VSIFTellL(handleOf(file)); };
    calls->seek = [](void* file, vsi_l_offset offset, int whence) { return VSIFSeekL(handleOf(file), offset, whence); };
    calls->read = readUnlessCancelled;
    calls->eof = [](void* file) { return VSIFEofL(handleOf(file)); };
    // GDAL 3.12 closes an archive twice, the second time with a null.
    calls->close = [](void* file) { return file == nullptr ? 0 : VSIFCloseL(handleOf(file)); };
    const bool installed = VSIInstallPluginHandler(cancellablePrefix, calls) == 0;
    VSIFreeFilesystemPluginCallbacksStruct(calls);
    return installed;
}

// As the library loads, since GDAL does not lock its list of file systems.
const bool hasCancellableFiles = installCancellableFiles();

} // namespace

CancellableReading::CancellableReading(Task task)
    : task_(std::move(task)), outer_(std::exchange(readingTask, &task_)) {}

CancellableReading::~CancellableReading() {
    readingTask = outer_;
}

QByteArray CancellableReading::nameOf(const QByteArray& path) {
    return hasCancellableFiles ? cancellablePrefix + path : path;
}

} // namespace aerofuse
