#pragma once

#include <QtTest/QTest>

#include <cmath>
#include <exception>
#include <memory>

namespace aerofuse::test {

using TestFactory = std::unique_ptr<QObject> (*)();
bool registerTest(const char* file, TestFactory factory);

/// A path under the real data beside the checkout (or under AEROFUSE_DATA). Empty where it is absent.
QString realData(const QString& relativePath);

/// The message of the exception that `action` throws, or an empty string.
template <class Action>
QString errorOf(const Action& action) {
    try {
        action();
    } catch (const std::exception& error) {
        return QString::fromUtf8(error.what());
    }
    return {};
}

} // namespace aerofuse::test

#define AEROFUSE_TEST(Class)                                                                                           \
    static const bool registered##Class = aerofuse::test::registerTest(                                                \
        __FILE__, []() -> std::unique_ptr<QObject> { return std::make_unique<Class>(); });

#define REQUIRE_REAL_DATA(relativePath)                                                                                \
    do {                                                                                                               \
        if (aerofuse::test::realData(relativePath).isEmpty())                                                          \
            QSKIP("The real data is absent; set AEROFUSE_DATA to its folder.");                                        \
    } while (false)

#define VERIFY_BETWEEN(actual, lowest, highest)                                                                        \
    do {                                                                                                               \
        const double checked = (actual);                                                                               \
        QVERIFY2(checked >= (lowest) && checked <= (highest), qPrintable(QString("%1 is outside %2 to %3")             \
                                                                             .arg(checked, 0, 'g', 10)                 \
                                                                             .arg(double(lowest), 0, 'g', 10)          \
                                                                             .arg(double(highest), 0, 'g', 10)));      \
    } while (false)

#define VERIFY_NEAR(actual, expected, tolerance)                                                                       \
    VERIFY_BETWEEN(actual, (expected) - (tolerance), (expected) + (tolerance))

#define VERIFY_MENTIONS(text, part)                                                                                    \
    do {                                                                                                               \
        const QString checked = QString(text);                                                                         \
        QVERIFY2(checked.contains(part), qPrintable("the text is: " + checked));                                       \
    } while (false)
