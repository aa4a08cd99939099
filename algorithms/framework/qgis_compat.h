#pragma once

#include <qgsconfig.h>
#include <qgsprocessingparameters.h>
#include <qgsprocessingutils.h>
#include <qgsunittypes.h>

/// One name for each thing that QGIS or Qt renamed between QGIS 3.22 and 4.0.
namespace aerofuse::compat {

#if _QGIS_VERSION_INT >= 33600
inline constexpr auto optionalParameter = Qgis::ProcessingParameterFlag::Optional;
inline constexpr auto advancedParameter = Qgis::ProcessingParameterFlag::Advanced;
inline constexpr auto integerNumber = Qgis::ProcessingNumberParameterType::Integer;
inline constexpr auto realNumber = Qgis::ProcessingNumberParameterType::Double;
inline constexpr auto anyField = Qgis::ProcessingFieldParameterDataType::Any;
inline constexpr auto dateOnly = Qgis::ProcessingDateTimeParameterDataType::Date;
inline constexpr auto singleFile = Qgis::ProcessingFileParameterBehavior::File;
using SourceType = Qgis::ProcessingSourceType;
inline constexpr auto anyTable = SourceType::Vector;
inline constexpr auto points = SourceType::VectorPoint;
inline constexpr auto polygons = SourceType::VectorPolygon;
inline constexpr auto rasters = SourceType::Raster;
inline constexpr auto files = SourceType::File;
inline constexpr auto skipValidityChecks = Qgis::ProcessingFeatureSourceFlag::SkipGeometryValidityChecks;
#else
inline constexpr auto optionalParameter = QgsProcessingParameterDefinition::FlagOptional;
inline constexpr auto advancedParameter = QgsProcessingParameterDefinition::FlagAdvanced;
inline constexpr auto integerNumber = QgsProcessingParameterNumber::Integer;
inline constexpr auto realNumber = QgsProcessingParameterNumber::Double;
inline constexpr auto anyField = QgsProcessingParameterField::Any;
inline constexpr auto dateOnly = QgsProcessingParameterDateTime::Date;
inline constexpr auto singleFile = QgsProcessingParameterFile::File;
using SourceType = QgsProcessing::SourceType;
inline constexpr auto anyTable = QgsProcessing::TypeVector;
inline constexpr auto points = QgsProcessing::TypeVectorPoint;
inline constexpr auto polygons = QgsProcessing::TypeVectorPolygon;
inline constexpr auto rasters = QgsProcessing::TypeRaster;
inline constexpr auto files = QgsProcessing::TypeFile;
inline constexpr auto skipValidityChecks = QgsProcessingFeatureSource::FlagSkipGeometryValidityChecks;
#endif

inline std::string wktOf(const QgsCoordinateReferenceSystem& crs) {
#if _QGIS_VERSION_INT >= 33600
    return crs.toWkt(Qgis::CrsWktVariant::Preferred).toStdString();
#else
    return crs.toWkt(QgsCoordinateReferenceSystem::WKT_PREFERRED).toStdString();
#endif
}

#if _QGIS_VERSION_INT >= 33000
inline constexpr auto noGeometry = Qgis::WkbType::NoGeometry;
inline constexpr auto pointGeometry = Qgis::WkbType::Point;
#else
inline constexpr auto noGeometry = QgsWkbTypes::NoGeometry;
inline constexpr auto pointGeometry = QgsWkbTypes::Point;
#endif

#if _QGIS_VERSION_INT >= 33000
inline constexpr auto dayUnit = Qgis::TemporalUnit::Days;
inline constexpr auto monthUnit = Qgis::TemporalUnit::Months;
inline constexpr auto yearUnit = Qgis::TemporalUnit::Years;
#else
inline constexpr auto dayUnit = QgsUnitTypes::TemporalDays;
inline constexpr auto monthUnit = QgsUnitTypes::TemporalMonths;
inline constexpr auto yearUnit = QgsUnitTypes::TemporalYears;
#endif

#if _QGIS_VERSION_INT >= 33800
using AttributeType = QMetaType::Type;
#else
using AttributeType = QVariant::Type; ///< Its values are those of QMetaType.
#endif

/// A value that cannot be converted becomes null.
inline void convert(QVariant& value, AttributeType type) {
#if QT_VERSION_MAJOR >= 6
    value.convert(QMetaType(type));
#else
    value.convert(type);
#endif
}

/// Chooses the band, counted from 1, of a single-band renderer.
template <class Renderer>
void setBand(Renderer& renderer, int band) {
#if _QGIS_VERSION_INT >= 33800
    renderer.setInputBand(band);
#else
    renderer.setBand(band);
#endif
}

/// Takes QgsSymbolLayer as a parameter, which spares every other source its header.
template <class SymbolLayer>
inline constexpr auto fillColour =
#if _QGIS_VERSION_INT >= 33600
    SymbolLayer::Property::FillColor;
#else
    SymbolLayer::PropertyFillColor;
#endif

inline bool takesSomeFeatures(const QgsProcessingFeatureSourceDefinition& source) {
#if _QGIS_VERSION_INT >= 33200
    if (!source.filterExpression.isEmpty())
        return true;
#endif
    return source.selectedFeaturesOnly || source.featureLimit >= 0;
}

} // namespace aerofuse::compat
