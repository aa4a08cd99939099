#pragma once

#include <functional>
#include <memory>
#include <string>

namespace aerofuse {

/// Where a task reports. It is called only on the thread that created the task.
class Feedback {
public:
    virtual ~Feedback() = default;
    virtual void info(const std::string& message) = 0;
    virtual void warning(const std::string& message) = 0;
    virtual void progress(double fraction) = 0;
    virtual bool cancelled() = 0;
};

/// A share of a run's work, with its log, progress, cancellation and threads. Cheap to copy; usable from any thread.
class Task {
public:
    /// Reports nowhere.
    explicit Task(int threads = 0);
    /// `feedback` must outlive the task and its copies. Zero threads means one per processor.
    explicit Task(Feedback& feedback, int threads = 0);

    void info(const std::string& message) const;
    void warning(const std::string& message) const;

    /// Counts `fraction` of this task as done, and throws Cancelled if the user asked to stop.
    void advance(double fraction) const;
    void checkCancelled() const { advance(0); }

    /// A task that stands for `fraction` of this one.
    Task part(double fraction) const;
    /// The same task with its messages dropped, for repeated work such as a fold's refit.
    Task quiet() const;
    int threads() const { return threads_; }

    /// Runs `body(0)` to `body(count - 1)` on this task's threads, and rethrows the failure of the lowest index.
    /// Inside another forEach it runs serially.
    void forEach(int count, const std::function<void(int)>& body) const;

private:
    struct Shared;
    void deliver() const;

    std::shared_ptr<Shared> shared_;
    double share_ = 1;
    int threads_ = 1;
    bool quiet_ = false;
};

} // namespace aerofuse
