#pragma once

#include "core/io/monitors/site_days.h"

namespace aerofuse {

/// A site's day, with a number for each of `MonitorImport::covariates`.
struct MonitorRow {
    int site = 0;
    SiteDay day;
    std::vector<double> covariates;
};

/// Reads monitor files and makes their site-days. Readings and days wait in the scratch folder, so memory depends on
/// the number of sites and on the longest record of one, and not on the number of files.
class MonitorImport {
public:
    /// Errors name the file.
    MonitorImport(const std::vector<MonitorFile>& files, const MonitorImportOptions& options, const Task& task);

    const std::string& pollutant() const { return pollutant_; }
    const std::string& unit() const { return unit_; }
    /// The sites are sorted by name, but those at one place stay together. `utcOffset` is that of the days.
    const std::vector<ImportedSite>& sites() const { return sites_; }
    /// Each of these columns has an entry for each site.
    const std::vector<Column>& siteColumns() const { return siteColumns_; }
    const std::vector<std::string>& covariates() const { return covariates_; }

    int rowCount() const { return rowCount_; }
    /// Returns the rows by site, then by day. Call it `rowCount` times.
    MonitorRow nextRow();

private:
    void makeDays(Collection& collection, const Task& task);
    void store(ImportedSite site, const SiteDays& made);
    void gatherColumns(const Collection& collection, const Task& task);

    std::string pollutant_;
    std::string unit_;
    std::vector<ImportedSite> sites_;
    std::vector<Column> siteColumns_;
    std::vector<std::string> covariates_;
    Spool<SiteDay> days_;
    Spool<double> numbers_;
    int rowCount_ = 0;
    DayRange range_ = DayRange::none();

    int site_ = -1;
    std::size_t row_ = 0;
    std::vector<SiteDay> siteDays_;
    std::vector<double> siteNumbers_;
};

} // namespace aerofuse
