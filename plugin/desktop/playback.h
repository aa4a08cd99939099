#pragma once

#include "core/data/stack.h"

class QObject;
class QgsProject;
class QgsRasterLayer;
class QgsVectorLayer;

/// Lets the Temporal Controller step through the days of a layer.
namespace aerofuse {

/// Makes the layer draw the band of the controller's day. Does nothing for an undated stack.
void playBands(QgsRasterLayer& layer, const Stack& stack);
/// Makes the layer draw the rows whose `date` is the controller's. Does nothing without such a field.
void playRows(QgsVectorLayer& layer);

/// Sets the desktop's controller to the stack's days and step, unless the user has it switched on.
void setControllerToDays(const Stack& stack);

/// A project file records that a layer plays, but not the stage that swaps its bands. This restores those stages for as
/// long as `owner` lives.
void resumePlaybackIn(QgsProject& project, QObject& owner);

} // namespace aerofuse
