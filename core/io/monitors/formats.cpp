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
        {{ColumnRole::siteParts, noColumn},
         {ColumnRole::instrument, "poc instrument instrumentid"},
         {ColumnRole::date, "fromdate datetimefrom startdatetime datetimestart starttime start begin"},
         {ColumnRole::time,
          "time timelocal localtime hour hr hourlocal localhour hourending hourbeginning starttime hora "
          "heure uhrzeit zeit stunde datetime datetimelocal timestamp timeutc timegmt hourutc endtime"},
         {ColumnRole::end, "todate datetimeto datetimeend enddatetime dateend endtime end"},
         {ColumnRole::utcDate, "dategmt dateutc datetimeutc utc"},
         {ColumnRole::utcTime, "timegmt timeutc"},
         {ColumnRole::utcOffset, "utcoffset gmtoffset"},
         {ColumnRole::zoneName, "timezone tz"},
         {ColumnRole::pollutant, "parametername parameter pollutant airpollutant species variable"},
         {ColumnRole::code, "parametercode"},
         {ColumnRole::unit, "unit units unitsofmeasure unitofmeasurement einheit unidad"},
         {ColumnRole::flag, "validity valid isvalid validflag flag qcflag qaflag qualityflag qc qa quality status"}}};
    return format;
}

const std::vector<MonitorFormat>& knownFormats() {
    constexpr std::string_view aqsSite = "statecode countycode sitenum";
    static const std::vector<MonitorFormat> formats{
        {"EPA AirData, daily",
         {{ColumnRole::required, "statecode countycode sitenum datelocal arithmeticmean sampleduration"},
          {ColumnRole::siteParts, aqsSite},
          {ColumnRole::instrument, "poc parametercode"},
          {ColumnRole::date, "datelocal"},
          {ColumnRole::value, "arithmeticmean"},
          {ColumnRole::highest, "1stmaxvalue"},
          {ColumnRole::duration, "sampleduration"},
          {ColumnRole::percentCovered, "observationpercent"},
          {ColumnRole::flag, "eventtype"},
          {ColumnRole::kept, "localsitename statename countyname cityname cbsaname"}},
         aqsIds,
         DateOrder::mdy},
        {"EPA AirData, hourly",
         {{ColumnRole::required, "statecode countycode sitenum datelocal timelocal samplemeasurement"},
          {ColumnRole::siteParts, aqsSite},
          {ColumnRole::instrument, "poc parametercode"},
          {ColumnRole::date, "datelocal"},
          {ColumnRole::value, "samplemeasurement"},
          {ColumnRole::kept, "statename countyname"}},
         aqsIds | hourlyRows | localStamps | standardTime,
         DateOrder::mdy},
        {"EPA Download Daily Data",
         {{ColumnRole::required, "date poc aqsparametercode sitelatitude"},
          {ColumnRole::site, "siteid aqssiteid"},
          {ColumnRole::instrument, "poc aqsparametercode"},
          {ColumnRole::code, "aqsparametercode"},
          {ColumnRole::kept, "localsitename sitename state county cbsaname"}},
         aqsIds,
         DateOrder::mdy},
        {"AirNow, hourly",
         {{ColumnRole::required, "aqsid validdate validtime gmtoffset"},
          {ColumnRole::site, "aqsid"},
          {ColumnRole::date, "validdate"},
          {ColumnRole::time, "validtime"},
          {ColumnRole::flag, noColumn},
          {ColumnRole::kept, "sitename statename datasource"}},
         aqsIds | hourlyRows,
         DateOrder::mdy,
         /*clock=*/0},
        {"AirNow, daily",
         {{ColumnRole::required, "aqsid validdate averagingperiod"},
          {ColumnRole::site, "aqsid"},
          {ColumnRole::date, "validdate"},
          {ColumnRole::kept, "sitename datasource"}},
         aqsIds,
         DateOrder::mdy},
        {"OpenAQ",
         {{ColumnRole::required, "location utc local parameter value"},
          {ColumnRole::site, "locationid location"},
          {ColumnRole::date, "local"},
          {ColumnRole::kept, "location city country"}},
         hourEnding | localStamps},
        {"OpenAQ's archive",
         {{ColumnRole::required, "locationid sensorsid datetime parameter value"},
          {ColumnRole::site, "locationid"},
          {ColumnRole::date, "datetime"},
          {ColumnRole::kept, "location"}},
         hourEnding | localStamps},
        {"OpenAQ Explorer",
         {{ColumnRole::required, "locationid datetimeutc datetimelocal parameter value"},
          {ColumnRole::site, "locationid"},
          {ColumnRole::date, "datetimelocal"},
          {ColumnRole::kept, "locationname countryiso ismonitor provider"}},
         hourEnding | localStamps},
        {"EEA, CSV",
         {{ColumnRole::required, "airqualitystation concentration datetimebegin"},
          {ColumnRole::site, "airqualitystation"},
          {ColumnRole::aliases, "airqualitystationeoicode samplingpoint"},
          {ColumnRole::instrument, "samplingpoint"},
          {ColumnRole::date, "datetimebegin"},
          {ColumnRole::value, "concentration"},
          {ColumnRole::code, "airpollutantcode"},
          {ColumnRole::kept, "countrycode airqualitynetwork"}},
         european | standardTime,
         /*dateOrder=*/std::nullopt,
         /*clock=*/1,
         /*localOffset=*/1},
        {"EEA, Parquet",
         {{ColumnRole::required, "samplingpoint pollutant start end value validity"},
          {ColumnRole::site, "samplingpoint"},
          {ColumnRole::instrument, "samplingpoint"},
          {ColumnRole::date, "start"},
          {ColumnRole::pollutant, noColumn},
          {ColumnRole::code, "pollutant"}},
         european | standardTime | namedByList,
         /*dateOrder=*/std::nullopt,
         /*clock=*/1,
         /*localOffset=*/1},
        {"UK-AIR",
         {},
         hourEnding | european | massUnits,
         DateOrder::dmy,
         /*clock=*/0,
         /*localOffset=*/0,
         /*titleMark=*/"gmt hour ending"},
        {"India's CPCB, report",
         {{ColumnRole::required, "fromdate todate"},
          {ColumnRole::forbidden, "lon longitude value site"},
          {ColumnRole::date, "fromdate"}},
         massUnits,
         DateOrder::dmy,
         /*clock=*/5.5,
         /*localOffset=*/5.5},
        {"India's CPCB, repository",
         {{ColumnRole::required, "timestamp ozone nh3"},
          {ColumnRole::forbidden, "lon longitude value site"},
          {ColumnRole::kept, "stationname city state"}},
         massUnits,
         /*dateOrder=*/std::nullopt,
         /*clock=*/5.5,
         /*localOffset=*/5.5}};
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

std::string_view MonitorFormat::spellings(ColumnRole role) const {
    if (const auto own = roles.find(role); own != roles.end())
        return own->second;
    return isOrdinary() ? std::string_view() : ordinaryFormat().spellings(role);
}

const MonitorFormat& recogniseFormat(const std::vector<std::string>& header, const std::string& titles) {
    std::vector<std::string> names(header.size());
    std::transform(header.begin(), header.end(), names.begin(), plainName);
    for (const MonitorFormat& format : knownFormats()) {
        const std::string_view required = format.spellings(ColumnRole::required);
        const std::size_t needed = std::count(required.begin(), required.end(), ' ') + 1;
        if (required.empty() ? titles.find(format.titleMark) != std::string::npos
                             : countListed(names, required) == needed &&
                                   countListed(names, format.spellings(ColumnRole::forbidden)) == 0)
            return format;
    }
    return ordinaryFormat();
}

bool isMonitorFieldName(std::string_view name) {
    const std::string plain = plainName(name);
    const auto lists = [&](const MonitorFormat& format) {
        return std::any_of(format.roles.begin(), format.roles.end(),
                           [&](const auto& role) { return isListed(plain, role.second); });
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
