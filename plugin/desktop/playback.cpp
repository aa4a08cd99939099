#include "plugin/desktop/playback.h"

#include "algorithms/framework/qgis_compat.h"
#include "core/base/numbers.h"
#include "core/io/raster/gdal_stack.h"
#include "core/regrid/regridding.h"

#include <qgsmapcanvas.h>
#include <qgsproject.h>
#include <qgsrasterdataprovider.h>
#include <qgsrasterlayer.h>
#include <qgsrasterlayertemporalproperties.h>
#include <qgsrasterpipe.h>
#include <qgssinglebandpseudocolorrenderer.h>
#include <qgstemporalnavigationobject.h>
#include <qgsvectorlayer.h>
#include <qgsvectorlayertemporalproperties.h>

#include <QApplication>
#include <QDockWidget>
#include <QMainWindow>
#include <QTimeZone>

#include <map>

namespace aerofuse {
namespace {

constexpr int secondsPerHour = 3600;

/// The controller has no clocks, so a stack's own is shown as UTC.
QDateTime timeAt(Hour hour) {
    return QDateTime::fromSecsSinceEpoch(qint64{hour} * secondsPerHour, QTimeZone::utc());
}

QgsDateTimeRange rangeOfDays(const Stack& stack) {
    const std::vector<BandPeriod> periods = stack.periods();
    return {timeAt(periods.front().hours.first), timeAt(periods.back().hours.last + 1), /*includeBeginning=*/true,
            /*includeEnd=*/false};
}

QgsInterval frameOf(const Stack& stack) {
    const std::vector<BandPeriod> periods = stack.periods();
    const int hours = periods.front().hours.length();
    if (hours >= 28 * hoursPerDay)
        return {1, hours >= 365 * hoursPerDay ? compat::yearUnit : compat::monthUnit};
    return hours < hoursPerDay ? QgsInterval(secondsPerHour) : QgsInterval(1.0 * hours / hoursPerDay, compat::dayUnit);
}

/// Stands between a layer's file and its renderer, and swaps the band that the renderer asks for with the one of the
/// day being drawn. QGIS has no time per band before 3.38; this also holds in layouts and exported animations.
class BandOfTheDay final : public QgsRasterInterface {
public:
    explicit BandOfTheDay(const Stack& stack) : axis_(stack.axis()), labels_(bandLabels(stack)) {
        for (const Day day : stack.days())
            bands_[day] = stack.bandOn(day).value_or(0) + 1;
    }

    QgsRasterInterface* clone() const override { return new BandOfTheDay(axis_, labels_, bands_); }
    /// The bands are remembered, since a change of data source deletes the file and then asks this stage for them.
    bool setInput(QgsRasterInterface* input) override {
        mInput = input;
        bandCount_ = input != nullptr ? input->bandCount() : 0;
        type_ = bandCount_ > 0 ? input->dataType(1) : Qgis::DataType::UnknownDataType;
        return true;
    }
    int bandCount() const override { return bandCount_; }
    Qgis::DataType dataType(int /*band*/) const override { return type_; }
    /// The legend's heading is the band's name, then this in brackets. A layout's map may have a time of its own.
    QString colorInterpretationName(int /*band*/) const override { return "in the map window"; }
    QString generateBandName(int band) const override {
        // The file's own description may say more, such as that a period is incomplete.
        if (QString own = QgsRasterInterface::generateBandName(band).section(": ", 1);
            !own.isEmpty() && own.at(0).isDigit())
            return own;
        return QString::fromStdString(band >= 1 && band <= sizeOf(labels_) ? labels_[band - 1] : "");
    }

    /// The band, counted from 1, that holds at a time of the controller.
    std::optional<int> bandAt(const QDateTime& time) const {
        const auto day = static_cast<Day>(timeAt(0).date().daysTo(time.date()));
        const auto found = bands_.find(axis_.isDaily() ? day : day * hoursPerDay + time.time().hour());
        return time.isValid() && found != bands_.end() ? std::optional(found->second) : std::nullopt;
    }

    QgsRasterBlock* block(int band, const QgsRectangle& extent, int width, int height,
                          QgsRasterBlockFeedback* feedback) override {
        auto* file = dynamic_cast<QgsRasterDataProvider*>(sourceInput());
        const QDateTime time =
            file != nullptr ? file->temporalCapabilities()->requestedTemporalRange().begin() : QDateTime();
        if (const std::optional<int> drawn = time.isValid() ? bandAt(time) : band; drawn && file != nullptr)
            return mInput->block(*drawn, extent, width, height, feedback);
        auto blank = std::make_unique<QgsRasterBlock>(Qgis::DataType::Float32, width, height);
        blank->setIsNoData();
        return blank.release();
    }

private:
    BandOfTheDay(const TimeAxis& axis, std::vector<std::string> labels, std::map<Day, int> bands)
        : axis_(axis), labels_(std::move(labels)), bands_(std::move(bands)) {}

    TimeAxis axis_;
    std::vector<std::string> labels_;
    std::map<Day, int> bands_;
    int bandCount_ = 0;
    Qgis::DataType type_ = Qgis::DataType::UnknownDataType;
};

QgsRasterLayerTemporalProperties& timeOf(QgsRasterLayer& layer) {
    return dynamic_cast<QgsRasterLayerTemporalProperties&>(*layer.temporalProperties());
}

/// The result is null for a layer that does not play.
const BandOfTheDay* bandSwapOf(QgsRasterLayer& layer) {
    return layer.pipe()->size() > 1 ? dynamic_cast<BandOfTheDay*>(layer.pipe()->at(1)) : nullptr;
}

void nameBandAt(const QDateTime& time, QgsRasterLayer& layer) {
    auto* renderer = dynamic_cast<QgsSingleBandPseudoColorRenderer*>(layer.renderer());
    if (renderer == nullptr || !playsBands(layer) || !timeOf(layer).isActive())
        return;
    if (const std::optional<int> band = bandSwapOf(layer)->bandAt(time);
        band && !renderer->usesBands().contains(*band)) {
        compat::setBand(*renderer, *band);
        emit layer.legendChanged();
    }
}

void insertBandSwap(QgsRasterLayer& layer, const Stack& stack) {
    QgsRasterDataProviderTemporalCapabilities& offered = *layer.dataProvider()->temporalCapabilities();
    offered.setHasTemporalCapabilities(true);
    offered.setAvailableTemporalRange(rangeOfDays(stack));
    QgsRasterPipe& pipe = *layer.pipe();
    if (playsBands(layer)) {
        pipe.replace(1, new BandOfTheDay(stack));
        return;
    }
    pipe.insert(1, new BandOfTheDay(stack));
    // An insertion leaves the pipe's record of the later stages' places out of date, and replacing them renews it.
    for (int stage = 2; stage < pipe.size(); ++stage)
        pipe.replace(stage, pipe.at(stage)->clone());
}

void resumePlayback(QgsRasterLayer& layer) {
    if (!layer.isValid() || layer.providerType() != "gdal" ||
        timeOf(layer).mode() != Qgis::RasterTemporalMode::TemporalRangeFromDataProvider)
        return;
    try {
        if (const StackPtr stack = openStack({layer.source().toStdString()}); !stack->days().empty())
            insertBandSwap(layer, *stack);
    } catch (...) {
        // The file is no longer a stack, so the layer draws one band, and its legend names that band.
        timeOf(layer).setIsActive(false);
    }
}

} // namespace

void playBands(QgsRasterLayer& layer, const Stack& stack) {
    if (stack.days().empty())
        return;
    insertBandSwap(layer, stack);
    timeOf(layer).setMode(Qgis::RasterTemporalMode::TemporalRangeFromDataProvider);
    timeOf(layer).setIsActive(true);
}

bool playsBands(QgsRasterLayer& layer) {
    return bandSwapOf(layer) != nullptr;
}

void playRows(QgsVectorLayer& layer) {
    const int field = layer.fields().indexOf("date");
    QgsFeature first;
    if (field < 0 || !layer.getFeatures(QgsFeatureRequest().setLimit(1)).nextFeature(first))
        return;
    const std::optional<CalendarStep> stated = parseCalendarStep(first.attribute(field).toString().toStdString());
    if (!layer.fields().at(field).isDateOrTime() && !(stated && stated->step == Step::hour))
        return;
    // QGIS would compare a date field with a frame's times as text, and so draw the next day's rows.
    auto& time = dynamic_cast<QgsVectorLayerTemporalProperties&>(*layer.temporalProperties());
    time.setMode(Qgis::VectorTemporalMode::FeatureDateTimeStartAndEndFromExpressions);
    time.setStartExpression(R"(to_datetime("date") + to_interval('1 minute'))");
    time.setEndExpression(R"(to_datetime("date") + to_interval('59 minutes'))");
    time.setIsActive(true);
}

void setControllerToDays(const Stack& stack) {
    if (stack.days().empty())
        return;
    for (QWidget* widget : QApplication::topLevelWidgets()) {
        // Layouts and export dialogs have none, or their own outside the main window.
        auto* window = qobject_cast<QMainWindow*>(widget);
        auto* controller = window != nullptr ? window->findChild<QgsTemporalNavigationObject*>() : nullptr;
        if (controller == nullptr)
            continue;
        using Mode = decltype(controller->navigationMode());
        const QDateTime shown = controller->dateTimeRangeForFrameNumber(controller->currentFrameNumber()).begin();
        if (controller->navigationMode() == Mode::Animated && rangeOfDays(stack).contains(shown) &&
            controller->frameDuration().seconds() <= frameOf(stack).seconds())
            continue;
        controller->setTemporalExtents(rangeOfDays(stack));
        controller->setFrameDuration(frameOf(stack));
        controller->setNavigationMode(Mode::Animated);
        controller->rewindToStart();
        if (auto* panel = window->findChild<QDockWidget*>("Temporal Controller");
            panel != nullptr && panel->isHidden()) {
            panel->show();
            window->resizeDocks({panel}, {8 * panel->fontMetrics().height()}, Qt::Vertical);
        }
    }
}

void keepLegendsCurrent(QgsMapCanvas& canvas, QObject& owner) {
    QObject::connect(&canvas, &QgsMapCanvas::mapCanvasRefreshed, &owner, [&canvas] {
        for (QgsRasterLayer* layer : QgsProject::instance()->layers<QgsRasterLayer*>())
            nameBandAt(canvas.temporalRange().begin(), *layer);
    });
}

void resumePlaybackIn(QgsProject& project, QObject& owner) {
    QObject::connect(&project, &QgsProject::layerWasAdded, &owner, [&owner](QgsMapLayer* added) {
        if (auto* layer = qobject_cast<QgsRasterLayer*>(added)) {
            resumePlayback(*layer);
            QObject::connect(layer, &QgsMapLayer::dataSourceChanged, &owner, [layer] { resumePlayback(*layer); });
        }
    });
}

} // namespace aerofuse
