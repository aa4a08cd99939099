#include "core/io/monitors/monitor_import.h"

#include "core/base/errors.h"
#include "core/base/limits.h"
#include "core/base/lists.h"
#include "core/base/text.h"
#include "core/io/monitors/file_reader.h"
#include "core/io/tables/number_text.h"

#include <algorithm>

namespace aerofuse {
namespace {

/// Adds another site's days if it is the same monitor under a second name: the days that they share are all equal, and
/// too many to be equal by chance. One mean of hours is evidence enough.
bool absorbDuplicate(SiteDays& kept, const SiteDays& other) {
    const auto earlier = [](const SiteDay& a, const SiteDay& b) { return a.day < b.day; };
    int evidence = 0;
    for (const SiteDay& day : other.days) {
        const auto same = std::lower_bound(kept.days.begin(), kept.days.end(), day, earlier);
        if (same == kept.days.end() || same->day != day.day)
            continue;
        if (same->value != day.value)
            return false;
        evidence += day.hours > 0 ? 3 : 1;
    }
    if (evidence < 3)
        return false;
    std::vector<SiteDay> both;
    std::set_union(kept.days.begin(), kept.days.end(), other.days.begin(), other.days.end(), std::back_inserter(both),
                   earlier);
    kept.days = std::move(both);
    return true;
}

/// Groups the sites by place, and orders the groups by their first site.
std::vector<std::vector<int>> sitesByPlace(const std::vector<ImportedSite>& sites) {
    const auto places = listOf(sites, [](const ImportedSite& each) { return placeOf(each.site.position); });
    const DistinctPlaces distinct = distinctPlaces(places);
    std::vector<std::vector<int>> groups(distinct.places.size());
    for (int site = 0; site < sizeOf(sites); ++site)
        groups[distinct.indexOf[site]].push_back(site);
    std::sort(groups.begin(), groups.end());
    return groups;
}

void makeNumericIfPossible(Column& column) {
    std::vector<double> numbers;
    for (const std::string& entry : column.texts) {
        const std::optional<double> number = parseNumber(entry, DecimalMark::either);
        if (!entry.empty() && (!number || looksLikeCode(entry)))
            return;
        numbers.push_back(number.value_or(missing));
    }
    column = numberColumn(column.name, std::move(numbers));
}

} // namespace

MonitorImport::MonitorImport(const std::vector<MonitorFile>& files, const MonitorImportOptions& options,
                             const Task& task)
    : days_(options.scratchFolder + "/days", options.heldReadings / 8 + 1),
      numbers_(options.scratchFolder + "/numbers", options.heldReadings / 8 + 1) {
    Collection collection(options);
    readMonitorFiles(files, collection, task.part(0.9));
    try {
        makeDays(collection, task.part(0.1));
    } catch (const InputError& error) {
        throw InputError(text("Cannot use INPUT '", files.front().path, "'",
                              files.size() > 1 ? " and " + counted(files.size() - 1, "more file") : "", ". ",
                              error.what()));
    }
    gatherColumns(collection, task);
    task.info(text("Imported ", counted(rowCount_, "site-day"), pollutant_.empty() ? "" : " of " + pollutant_, " at ",
                   counted(sites_.size(), "site"), ", ", isoRange(range_), ", in ",
                   unit_.empty() ? "no stated unit" : unit_, ", from ", counted(files.size(), "file"), "."));
}

void MonitorImport::makeDays(Collection& collection, const Task& task) {
    const Selection selection = selectSeries(collection, task);
    pollutant_ = selection.pollutant;
    unit_ = selection.unit;
    for (const int index : selection.series) {
        const Series& series = collection.series[index];
        if (!series.covariate.empty() && series.values > 0 && collection.varyingColumns.count(series.covariate) == 0 &&
            !containsName(covariates_, series.covariate))
            covariates_.push_back(series.covariate);
    }
    const std::vector<ImportedSite> sites = gatherSites(collection, selection.series, task);
    DailyAggregator aggregator(collection, selection);
    std::vector<std::string> duplicates;
    for (const std::vector<int>& group : sitesByPlace(sites)) {
        std::vector<std::pair<int, SiteDays>> distinct;
        for (const int site : group) {
            SiteDays made = aggregator.make(sites[site]);
            const auto original = std::find_if(distinct.begin(), distinct.end(),
                                               [&](auto& earlier) { return absorbDuplicate(earlier.second, made); });
            if (original != distinct.end())
                duplicates.push_back(sites[site].site.name + " into " + sites[original->first].site.name);
            else if (!made.days.empty())
                distinct.emplace_back(site, std::move(made));
            task.advance(1.0 / sizeOf(sites));
        }
        for (const auto& [site, made] : distinct)
            store(sites[site], made);
    }
    aggregator.report(task);
    if (!duplicates.empty())
        task.warning(
            text("Merged sites that repeat another's readings at its place: ", quotedList(duplicates, 10), "."));
    if (rowCount_ == 0)
        throw InputError(aggregator.shortfall());
}

void MonitorImport::store(ImportedSite site, const SiteDays& made) {
    for (const SiteDay& day : made.days) {
        days_.add(sites_.size(), day);
        for (const std::string& name : covariates_) {
            double number = missing;
            for (const auto& [column, values] : made.covariates) {
                if (!sameName(column, name))
                    continue;
                const auto found = std::partition_point(values.begin(), values.end(),
                                                        [&](TimedValue each) { return each.time < day.day; });
                if (found != values.end() && found->time == day.day)
                    number = found->value;
            }
            numbers_.add(sites_.size(), number);
        }
    }
    rowCount_ += sizeOf(made.days);
    if (rowCount_ > limits::rows)
        limits::refuse("The files hold", limits::rows, "site-days", "Import fewer at a time.");
    range_.include({made.days.front().day, made.days.back().day});
    site.utcOffset = made.utcOffset;
    sites_.push_back(std::move(site));
}

void MonitorImport::gatherColumns(const Collection& collection, const Task& task) {
    const std::vector<std::string> varying(collection.varyingColumns.begin(), collection.varyingColumns.end());
    for (std::size_t site = 0; site < sites_.size(); ++site) {
        for (const auto& attribute : sites_[site].attributes) {
            const std::string& name = attribute.first;
            if (attribute.second.empty() || containsName(varying, name) || containsName(covariates_, name))
                continue;
            auto column = std::find_if(siteColumns_.begin(), siteColumns_.end(),
                                       [&](const Column& each) { return sameName(each.name, name); });
            if (column == siteColumns_.end())
                column = siteColumns_.insert(column, textColumn(name, std::vector<std::string>(sites_.size())));
            if (column->texts[site].empty())
                column->texts[site] = attribute.second;
        }
    }
    std::for_each(siteColumns_.begin(), siteColumns_.end(), makeNumericIfPossible);
    if (!varying.empty())
        task.info(text("Left out, since their text changes within a site: the fields ", quotedList(varying), "."));
}

MonitorRow MonitorImport::nextRow() {
    if (row_ == siteDays_.size()) {
        siteDays_ = days_.take(++site_);
        siteNumbers_ = numbers_.take(site_);
        row_ = 0;
    }
    const auto first = siteNumbers_.begin() + static_cast<std::ptrdiff_t>(row_ * covariates_.size());
    return {site_, siteDays_.at(row_++), {first, first + sizeOf(covariates_)}};
}

} // namespace aerofuse
