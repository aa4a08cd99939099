#pragma once

#include "core/model/model.h"

namespace aerofuse {

/// The version in a stored model's `aerofuse_format` attribute.
inline constexpr int modelFormat = 2;

Tree storeModel(const Model& model);

/// Throws a FileError whose message completes "The model file X cannot be used: ". Only a model that holds
/// grids needs `projections`.
ModelPtr loadModel(const Tree& tree, const ProjectionFactory& projections = {});

} // namespace aerofuse
