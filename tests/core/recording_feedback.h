#pragma once

#include "core/base/task.h"

#include <QString>

#include <atomic>
#include <thread>

namespace aerofuse::test {

/// Keeps what a task reports, a message to a line.
class RecordingFeedback final : public Feedback {
public:
    void info(const std::string& message) override { note(infos, message); }
    void warning(const std::string& message) override { note(warnings, message); }
    void progress(double fraction) override { done = fraction; }
    bool cancelled() override {
        ++checks;
        return cancel;
    }

    QString infos;
    QString warnings;
    double done = 0;
    int checks = 0;
    std::atomic<bool> cancel{false};
    std::atomic<bool> calledFromOtherThread{false};

private:
    void note(QString& log, const std::string& message) {
        if (std::this_thread::get_id() != owner_)
            calledFromOtherThread = true;
        log += QString::fromStdString(message) + '\n';
    }

    std::thread::id owner_ = std::this_thread::get_id();
};

} // namespace aerofuse::test
