#include "harness.h"
#include "suite.h"

#include <QDate>
#include <QTemporaryDir>

using namespace aerofuse::test;

class ScreenMonitorsTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;

    Outcome screen(const QString& table, QVariantMap parameters = {}) const {
        parameters.insert(
            {{"INPUT", table}, {"OUTPUT", folder_.filePath("rows.csv")}, {"OUTPUT_SITES", "TEMPORARY_OUTPUT"}});
        return runAlgorithm("screenmonitors", parameters);
    }

    /// "site flag count" for each flagged site, in order of name.
    static QStringList flaggedSites(const Outcome& outcome) {
        QStringList sites;
        for (const QVariantMap& site : outcome.rows("OUTPUT_SITES")) {
            if (!site["flag"].isNull())
                sites << site["site"].toString() + ' ' + site["flag"].toString() + ' ' + site["flagged"].toString();
        }
        sites.sort();
        return sites;
    }

private slots:
    void everyRowKeepsItsPlaceAndGetsItsFlag() {
        const QString table =
            writeText(folder_.filePath("in.csv"),
                      "site,date,lon,lat,value,flag\n<e>,2020-01-01,14,50,999,x\nb,2020-01-01,11,50,9,\n"
                      "a,2020-01-01,10,50,10,\nc,2020-01-01,12,50,10,\nb,2020-01-01,11,50,11,\n"
                      "f,2020-01-01,15,50,,\nd,2020-01-01,13,50,10,\n");
        const Outcome outcome = runAlgorithm("screenmonitors", {{"INPUT", table},
                                                                {"OUTPUT", "TEMPORARY_OUTPUT"},
                                                                {"OUTPUT_SITES", "TEMPORARY_OUTPUT"},
                                                                {"OUTPUT_REPORT", folder_.filePath("report.html")}});
        VERIFY_SUCCEEDED(outcome);
        VERIFY_MENTIONS(outcome.warnings, "'<e>' has a missing-value code on 2020-01-01 (999 where 10 is expected)");
        QCOMPARE(outcome.results["FLAGGED"].toInt(), 1);
        const Rows rows = outcome.rows("OUTPUT");
        QCOMPARE(rows.size(), 7U);
        QCOMPARE(rows[0]["flag"].toString(), "code");
        QCOMPARE(rows[0]["flag_2"].toString(), "x");
        QCOMPARE(rows[0]["expected"].toDouble(), 10.0);
        QCOMPARE(rows[4]["value"].toDouble(), 11.0);
        QVERIFY(rows[4]["flag"].isNull() && rows[4]["score"] == 0.0);
        QVERIFY(rows[5]["flag"].isNull() && rows[5]["expected"].isNull());
        QCOMPARE(flaggedSites(outcome), QStringList{"<e> code 1"});
        const Rows sites = outcome.rows("OUTPUT_SITES");
        QCOMPARE(sites.size(), 5U);
        QVERIFY(sites[0]["last_date"].isNull() && sites[4]["last_date"].toDate() == QDate(2020, 1, 1));
        const QString report = readBytes(folder_.filePath("report.html"));
        VERIFY_MENTIONS(report, "Screening flagged 1 of 5 readings, at 1 of 5 sites.");
        QVERIFY(report.contains("&lt;e&gt;") && !report.contains("<e>"));
    }

    void aCodePlantedInAMonthIsTheOnlyFlag() {
        REQUIRE_REAL_DATA("southeast");
        const QByteArray rows =
            readBytes(realData("southeast/monitors_2004-06.csv")).replace("33.9013,14.3", "33.9013,985");
        const Outcome outcome = screen(writeText(folder_.filePath("june.csv"), rows));
        VERIFY_SUCCEEDED(outcome);
        VERIFY_MENTIONS(outcome.warnings, "Flagged 1 reading: 'S15' has a missing-value code on 2004-06-01");
    }

    void realSmokeAndInversionsStay() {
        REQUIRE_REAL_DATA("campfire");
        REQUIRE_REAL_DATA("networks");
        const Outcome fire = screen(realData("campfire/daily.csv"), {{"SOURCE_FIELDS", "aod"}});
        VERIFY_SUCCEEDED(fire);
        QCOMPARE(flaggedSites(fire), QStringList());
        // One monitor reads about 0 for four months, and another 0.04 on one day.
        QCOMPARE(flaggedSites(screen(realData("networks/westus-pm25.csv"), {{"SOURCE_FIELDS", "cmaq"}})),
                 QStringList({"aqs060731011 stuck 113", "aqs060831008 too low 1"}));
    }

    void sensorsInTheThousandsAreFlaggedAndNoReference() {
        REQUIRE_REAL_DATA("networks");
        const Outcome outcome = screen(realData("networks/california-smoke.csv"),
                                       {{"NETWORK_FIELD", "network"}, {"REFERENCE_NETWORK", "reference"}});
        VERIFY_SUCCEEDED(outcome);
        VERIFY_BETWEEN(outcome.results["FLAGGED"].toInt(), 60, 500);
        for (const QVariantMap& row : outcome.rows("OUTPUT")) {
            if (row["value"].toDouble() >= 1000 || row["network"] == "reference")
                QCOMPARE(row["flag"].toString().isEmpty(), row["network"] == "reference");
        }
    }
};

AEROFUSE_TEST(ScreenMonitorsTest)
#include "screen_monitors_test.moc"
