#pragma once

#include "core/data/stack.h"

class QObject;
class QgsProject;
class QgsRasterLayer;
class QgsVectorLayer;

/// Days in the Temporal Controller.
namespace aerofuse {

/// Makes the layer draw the band of the controller's day. Does nothing for an undated stack.
void playBands(QgsRasterLayer& layer, const Stack& stack);
/// Makes the layer draw the rows whose `date` is the controller's. Does nothing without such a field.
void playRows(QgsVectorLayer& layer);

/// Sets the desktop's controller to the stack's days and step, unless the user has it switched on.
void cueController(const Stack& stack);

/// A project file keeps that a layer plays, but not the means. These are restored for as long as `owner` lives.
void resumePlaybackIn(QgsProject& project, QObject& owner);

} // namespace aerofuse
