#pragma once

#include <QString>

#include <ctime>

namespace aerofuse {

/// Finds the longest stretch of a run without a check for a cancel, in processor time. On one processor, that is the
/// longest that a cancel could wait. It does nothing unless AEROFUSE_CHECK_GAPS is set, as the benchmarks do.
class CheckGaps {
public:
    void noteMessage(const std::string& message) {
        if (wanted_)
            lastMessage_ = message;
    }
    void noteProgress(double fraction) { progress_ = fraction; }

    void noteCheck() {
        if (!wanted_)
            return;
        const std::clock_t now = std::clock();
        if (now - lastCheck_ > longest_) {
            longest_ = now - lastCheck_;
            where_ = QString("at %1%, by \"%2\"").arg(100 * progress_, 0, 'f', 1).arg(lastMessage_.c_str());
        }
        lastCheck_ = now;
    }

    /// Empty unless it is wanted.
    QString report() {
        noteCheck();
        const double seconds = static_cast<double>(longest_) / CLOCKS_PER_SEC;
        return wanted_ ? QString("Longest gap between checks: %1 s, ending %2").arg(seconds).arg(where_) : QString();
    }

private:
    bool wanted_ = qEnvironmentVariableIsSet("AEROFUSE_CHECK_GAPS");
    std::clock_t lastCheck_ = std::clock();
    std::clock_t longest_ = 0;
    double progress_ = 0;
    std::string lastMessage_;
    QString where_;
};

} // namespace aerofuse
