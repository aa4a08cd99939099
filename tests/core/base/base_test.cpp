#include "core/base/errors.h"
#include "core/base/text.h"
#include "recording_feedback.h"
#include "suite.h"

#include <algorithm>
#include <chrono>

using namespace aerofuse;
using namespace aerofuse::test;

class BaseTest : public QObject {
    Q_OBJECT

    /// Gives up after a while, so that a fault fails the test and does not hang it.
    static void pollUntil(const std::function<bool()>& finished) {
        for (int wait = 0; wait < 5000 && !finished(); ++wait)
            std::this_thread::sleep_for(std::chrono::milliseconds(2));
    }

private slots:
    void forEachRunsEveryIndexOnceAndReportsOnItsOwnThread() {
        for (const int threads : {1, 3}) {
            RecordingFeedback feedback;
            const Task task(feedback, threads);
            std::vector<int> visits(64);
            task.forEach(8, [&](int outer) {
                task.info("said");
                task.quiet().warning("dropped");
                task.forEach(8, [&](int inner) {
                    ++visits[outer * 8 + inner];
                    task.part(0.5).part(0.125).advance(0.125);
                });
            });
            task.forEach(0, [&](int) { ++visits[0]; });
            QCOMPARE(visits, std::vector<int>(64, 1));
            QCOMPARE(feedback.infos.count("said"), 8);
            QCOMPARE(feedback.warnings, QString());
            QCOMPARE(feedback.done, 0.5);
            QVERIFY(!feedback.calledFromOtherThread);
        }
    }

    void forEachRethrowsTheLowestFailureEvenIfItComesLast() {
        std::atomic<bool> laterFailed{false};
        const auto body = [&](int index) {
            if (index == 0)
                pollUntil([&] { return laterFailed.load(); });
            else
                laterFailed = true;
            throw InputError(text("index ", index));
        };
        QCOMPARE(errorOf([&] { Task(2).forEach(100, body); }), QString("index 0"));
        QVERIFY(laterFailed);
        QVERIFY_EXCEPTION_THROWN(Task(2).forEach(100, body), InputError);
    }

    void cancellingStopsRunningAndWaitingWork() {
        for (const int threads : {1, 2}) {
            RecordingFeedback feedback;
            const Task task(feedback, threads);
            std::atomic<int> started{0};
            std::atomic<int> finished{0};
            const auto body = [&](int) {
                ++started;
                feedback.cancel = true;
                pollUntil([&] {
                    task.checkCancelled();
                    return false;
                });
                ++finished;
            };
            QVERIFY_EXCEPTION_THROWN(task.forEach(4, body), Cancelled);
            VERIFY_BETWEEN(started, 1, threads);
            QCOMPARE(finished.load(), 0);
        }
    }

    void wordsForMessages() {
        QCOMPARE(text(3.14159, ' ', 1234567, ' ', counted(1, "row"), ' ', counted(0, "row")),
                 std::string("3.142 1234567 1 row 0 rows"));
        QCOMPARE(quotedList({"a", "b", "c"}, 2), std::string("'a', 'b' and 1 more"));
        QCOMPARE(quotedList({}), std::string("none"));
        QCOMPARE(exactText(130210007), std::string("130210007"));
        QCOMPARE(exactText(0.1 + 0.2), std::string("0.30000000000000004"));
        QCOMPARE(text(sizeText(94'208), ", ", sizeText(4e7), ", ", sizeText(5.184e9), ", ", sizeText(1.96608e13)),
                 std::string("94.21 kB, 40 MB, 5.184 GB, 19661 GB"));
        QVERIFY(sameName("Cmaq", "cMAQ") && !sameName("cmaq", "cmaq2"));
        QCOMPARE(madeUnique({"a", "b", "a", "a"}), (std::vector<std::string>{"a", "b", "a (2)", "a (3)"}));
    }
};

AEROFUSE_TEST(BaseTest)
#include "base_test.moc"
