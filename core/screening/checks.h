#pragma once

#include "core/screening/expectations.h"

namespace aerofuse {

/// Runs of one value, or nearly one, that are too long for chance while the neighbours change.
void flagStuckRuns(const SiteSeries& series, const Expectations& expectations, Faults& faults);

/// Codes, and readings out of all proportion that nothing corroborates.
void flagGrossErrors(const SiteSeries& series, const Expectations& expectations, Faults& faults);

/// Sites that track their neighbours throughout, but at about ten times their level or a tenth of it.
void flagMisscaledSites(const SiteSeries& series, const Expectations& expectations, Faults& faults);

/// Stretches in which a site still tracks its neighbours from day to day, but at a new or growing distance.
void flagDrifts(const SiteSeries& series, const Expectations& expectations, Faults& faults);

/// Sites whose ups and downs are those of another place, or of none.
void flagUnrelatedSites(const SiteSeries& series, const Expectations& expectations, Faults& faults);

} // namespace aerofuse
