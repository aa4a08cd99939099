#pragma once

#include <functional>
#include <memory>
#include <mutex>
#include <vector>

namespace aerofuse {

/// Lends each thread its own copy of an object that GDAL allows only one thread to use at a time.
template <class Handle>
class HandlePool {
public:
    /// `make` is called by one thread at a time.
    explicit HandlePool(std::function<std::unique_ptr<Handle>()> make) : make_(std::move(make)) {}

    template <class Action>
    void use(const Action& action) const {
        std::unique_lock lock(mutex_);
        if (idle_.empty())
            idle_.push_back(make_());
        std::unique_ptr<Handle> handle = std::move(idle_.back());
        idle_.pop_back();
        lock.unlock();
        action(*handle);
        lock.lock();
        idle_.push_back(std::move(handle));
    }

private:
    std::function<std::unique_ptr<Handle>()> make_;
    mutable std::mutex mutex_;
    mutable std::vector<std::unique_ptr<Handle>> idle_;
};

} // namespace aerofuse
