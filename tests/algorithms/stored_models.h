#pragma once

#include "core/models/model.h"

#include <QStringList>

namespace aerofuse::test {

/// The paths of the checked-in model files.
QStringList storedModelFiles();

ModelPtr modelOf(const Tree& tree);

/// The attributes, arrays and groups of a tree and all below it.
int countEntries(const Tree& tree);
inline constexpr int kindsOfHarm = 22;

/// Changes one entry as a careless program or a flipped bit might, in a way that a NetCDF file can hold. `element`
/// chooses among an array's values. Returns what it did.
std::string harmEntry(Tree& tree, int entry, int harm, int element);

/// Loads a model, and predicts and maps its effects at a few of its rows. Returns false if it is refused in words meant
/// for the user, and lets any other exception through.
bool survivesUse(const Tree& tree);

} // namespace aerofuse::test
