#pragma once

#include <algorithm>
#include <memory>
#include <mutex>
#include <vector>

namespace aerofuse {

/// Keeps the values that were used last. Safe to use from several threads, which wait only for the value they need.
template <class Value>
class RecentCache {
public:
    explicit RecentCache(double capacity) : capacity_(capacity) {}

    /// `make` returns a shared pointer, and is called if the key's value is not held.
    template <class Make>
    std::shared_ptr<const Value> get(int key, const Make& make) const {
        const std::shared_ptr<Slot> slot = slotOf(key);
        const std::lock_guard lock(slot->making);
        if (!slot->value)
            slot->value = make();
        return slot->value;
    }

private:
    struct Slot {
        int key = 0;
        std::mutex making;
        std::shared_ptr<const Value> value;
    };

    std::shared_ptr<Slot> slotOf(int key) const {
        const std::lock_guard lock(mutex_);
        const auto found = std::find_if(slots_.begin(), slots_.end(), [&](auto& slot) { return slot->key == key; });
        if (found != slots_.end()) {
            std::rotate(found, found + 1, slots_.end());
            return slots_.back();
        }
        if (!slots_.empty() && static_cast<double>(slots_.size()) >= capacity_)
            slots_.erase(slots_.begin());
        slots_.emplace_back(std::make_shared<Slot>())->key = key;
        return slots_.back();
    }

    double capacity_;
    mutable std::mutex mutex_;
    mutable std::vector<std::shared_ptr<Slot>> slots_; ///< The latest last.
};

} // namespace aerofuse
