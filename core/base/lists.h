#pragma once

#include <functional>
#include <iterator>
#include <type_traits>
#include <vector>

namespace aerofuse {

/// Returns `get(item)` for each item, in order. `get` may also be a pointer to a member.
template <class Items, class Get>
auto listOf(const Items& items, const Get& get) {
    std::vector<std::decay_t<std::invoke_result_t<const Get&, decltype(*std::begin(items))>>> list;
    list.reserve(std::size(items));
    for (const auto& item : items)
        list.push_back(std::invoke(get, item));
    return list;
}

/// Returns a map's values in the order of their keys.
template <class Map>
auto valuesOf(const Map& map) {
    return listOf(map, &Map::value_type::second);
}

} // namespace aerofuse
