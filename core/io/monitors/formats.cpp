#include "core/io/monitors/formats.h"

#include "core/base/letters.h"
#include "core/io/tables/field_names.h"

#include <algorithm>

namespace aerofuse {
namespace {

constexpr std::string_view noColumn = "-";

const MonitorFormat& ordinaryFormat() {
    static const MonitorFormat format{
        "an ordinary table",
        {{Part::siteParts, noColumn},
         {Part::instrument, "poc instrument instrumentid"},
         {Part::date, "fromdate datetimefrom startdatetime datetimestart starttime start begin"},
         {Part::time, "time timelocal localtime hour hr hourlocal localhour hourending hourbeginning starttime hora "
                      "heure uhrzeit zeit stunde datetime datetimelocal timestamp timeutc timegmt hourutc endtime"},
         {Part::end, "todate datetimeto datetimeend enddatetime dateend endtime end"},
         {Part::utcDate, "dategmt dateutc datetimeutc utc"},
         {Part::utcTime, "timegmt timeutc"},
         {Part::utcOffset, "utcoffset gmtoffset"},
         {Part::zoneName, "timezone tz"},
         {Part::pollutant, "parametername parameter pollutant airpollutant species variable"},
         {Part::code, "parametercode"},
         {Part::unit, "unit units unitsofmeasure unitofmeasurement einheit unidad"},
         {Part::flag, "validity valid isvalid validflag flag qcflag qaflag qualityflag qc qa quality status"}}};
    return format;
}

const std::vector<MonitorFormat>& knownFormats() {
    constexpr std::string_view aqsSite = "statecode countycode sitenum";
    static const std::vector<MonitorFormat> formats{
        {"EPA AirData, daily",
         {{Part::required, "statecode countycode sitenum datelocal arithmeticmean sampleduration"},
          {Part::siteParts, aqsSite},
          {Part::instrument, "poc parametercode"},
          {Part::date, "datelocal"},
          {Part::value, "arithmeticmean"},
          {Part::highest, "1stmaxvalue"},
          {Part::duration, "sampleduration"},
          {Part::percentCovered, "observationpercent"},
          {Part::flag, "eventtype"},
          {Part::kept, "localsitename statename countyname cityname cbsaname"}},
         aqsIds,
         DateOrder::mdy},
        {"EPA AirData, hourly",
         {{Part::required, "statecode countycode sitenum datelocal timelocal samplemeasurement"},
          {Part::siteParts, aqsSite},
          {Part::instrument, "poc parametercode"},
          {Part::date, "datelocal"},
          {Part::value, "samplemeasurement"},
          {Part::kept, "statename countyname"}},
         aqsIds | hourlyRows | localStamps | standardTime,
         DateOrder::mdy},
        {"EPA Download Daily Data",
         {{Part::required, "date poc aqsparametercode sitelatitude"},
          {Part::site, "siteid aqssiteid"},
          {Part::instrument, "poc aqsparametercode"},
          {Part::code, "aqsparametercode"},
          {Part::kept, "localsitename sitename state county cbsaname"}},
         aqsIds,
         DateOrder::mdy},
        {"AirNow, hourly",
         {{Part::required, "aqsid validdate validtime gmtoffset"},
          {Part::site, "aqsid"},
          {Part::date, "validdate"},
          {Part::time, "validtime"},
          {Part::flag, noColumn},
          {Part::kept, "sitename statename datasource"}},
         aqsIds | hourlyRows,
         DateOrder::mdy,
         0},
        {"AirNow, daily",
         {{Part::required, "aqsid validdate averagingperiod"},
          {Part::site, "aqsid"},
          {Part::date, "validdate"},
          {Part::kept, "sitename datasource"}},
         aqsIds,
         DateOrder::mdy},
        {"OpenAQ",
         {{Part::required, "location utc local parameter value"},
          {Part::site, "locationid location"},
          {Part::date, "local"},
          {Part::kept, "location city country"}},
         hourEnding | localStamps},
        {"OpenAQ's archive",
         {{Part::required, "locationid sensorsid datetime parameter value"},
          {Part::site, "locationid"},
          {Part::date, "datetime"},
          {Part::kept, "location"}},
         hourEnding | localStamps},
        {"OpenAQ Explorer",
         {{Part::required, "locationid datetimeutc datetimelocal parameter value"},
          {Part::site, "locationid"},
          {Part::date, "datetimelocal"},
          {Part::kept, "locationname countryiso ismonitor provider"}},
         hourEnding | localStamps},
        {"EEA, CSV",
         {{Part::required, "airqualitystation concentration datetimebegin"},
          {Part::site, "airqualitystation"},
          {Part::aliases, "airqualitystationeoicode samplingpoint"},
          {Part::instrument, "samplingpoint"},
          {Part::date, "datetimebegin"},
          {Part::value, "concentration"},
          {Part::code, "airpollutantcode"},
          {Part::kept, "countrycode airqualitynetwork"}},
         european | standardTime,
         std::nullopt,
         1,
         1},
        {"EEA, Parquet",
         {{Part::required, "samplingpoint pollutant start end value validity"},
          {Part::site, "samplingpoint"},
          {Part::instrument, "samplingpoint"},
          {Part::date, "start"},
          {Part::pollutant, noColumn},
          {Part::code, "pollutant"}},
         european | standardTime | namedByList,
         std::nullopt,
         1,
         1},
        {"UK-AIR", {}, hourEnding | european | massUnits, DateOrder::dmy, 0, 0, "gmt hour ending"},
        {"India's CPCB, report",
         {{Part::required, "fromdate todate"}, {Part::forbidden, "lon longitude value site"}, {Part::date, "fromdate"}},
         massUnits,
         DateOrder::dmy,
         5.5,
         5.5},
        {"India's CPCB, repository",
         {{Part::required, "timestamp ozone nh3"},
          {Part::forbidden, "lon longitude value site"},
          {Part::kept, "stationname city state"}},
         massUnits,
         std::nullopt,
         5.5,
         5.5}};
    return formats;
}

std::size_t countListed(std::vector<std::string> names, std::string_view list) {
    std::sort(names.begin(), names.end());
    return std::count_if(names.begin(), std::unique(names.begin(), names.end()),
                         [&](const std::string& name) { return isListed(name, list); });
}

std::string zeroPadded(const std::string& id, std::size_t width) {
    const std::string digits(withoutPointZero(id));
    const bool lostZeros =
        !digits.empty() && digits.size() < width && std::all_of(digits.begin(), digits.end(), isDigit);
    return lostZeros ? std::string(width - digits.size(), '0') + digits : digits;
}

} // namespace

bool MonitorFormat::isOrdinary() const {
    return this == &ordinaryFormat();
}

std::string_view MonitorFormat::spellings(Part part) const {
    if (const auto own = parts.find(part); own != parts.end())
        return own->second;
    return isOrdinary() ? std::string_view() : ordinaryFormat().spellings(part);
}

const MonitorFormat& recogniseFormat(const std::vector<std::string>& header, const std::string& titles) {
    std::vector<std::string> names(header.size());
    std::transform(header.begin(), header.end(), names.begin(), plainName);
    for (const MonitorFormat& format : knownFormats()) {
        const std::string_view required = format.spellings(Part::required);
        const std::size_t needed = std::count(required.begin(), required.end(), ' ') + 1;
        if (required.empty()
                ? titles.find(format.titleMark) != std::string::npos
                : countListed(names, required) == needed && countListed(names, format.spellings(Part::forbidden)) == 0)
            return format;
    }
    return ordinaryFormat();
}

bool isMonitorFieldName(std::string_view name) {
    const std::string plain = plainName(name);
    const auto lists = [&](const MonitorFormat& format) {
        return std::any_of(format.parts.begin(), format.parts.end(),
                           [&](const auto& part) { return isListed(plain, part.second); });
    };
    return !plain.empty() &&
           (lists(ordinaryFormat()) || std::any_of(knownFormats().begin(), knownFormats().end(), lists));
}

std::vector<std::string> impliedHeader(const Record& firstRow) {
    if (firstRow.size() < 8 || firstRow[0].find('/') == std::string_view::npos ||
        !parseWrittenDate(firstRow[0]).in(DateOrder::mdy))
        return {};
    if (firstRow.size() <= 10 && firstRow[1].find(':') != std::string_view::npos)
        return {"ValidDate", "ValidTime", "AQSID", "SiteName",  "GMTOffset",
                "Parameter", "Units",     "Value", "DataSource"};
    if (firstRow[3].find('-') == std::string_view::npos || !isListed(firstRow[6], "1 8 24"))
        return {};
    std::vector<std::string> names{"ValidDate", "AQSID", "SiteName",        "Parameter",
                                   "Units",     "Value", "AveragingPeriod", "DataSource"};
    if (firstRow.size() >= 13)
        names.insert(names.end(), {"AQI", "AQICategory", "Latitude", "Longitude", "FullAQSID"});
    return names;
}

std::string aqsSiteId(const std::vector<std::string>& parts) {
    if (parts.size() == 3)
        return zeroPadded(parts[0], 2) + zeroPadded(parts[1], 3) + zeroPadded(parts[2], 4);
    const std::string id(withoutPointZero(parts.front()));
    return id.size() == 12 && startsWith(id, "840") ? id.substr(3) : zeroPadded(id, 9);
}

std::string_view withoutPointZero(std::string_view id) {
    const std::size_t digits = id.find_first_not_of("0123456789");
    return digits != std::string_view::npos && id.substr(digits) == ".0" ? id.substr(0, digits) : id;
}

} // namespace aerofuse
