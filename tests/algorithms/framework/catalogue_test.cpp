#include "algorithms/framework/catalogue.h"
#include "harness.h"
#include "suite.h"

#include <qgsprocessingalgorithm.h>

#include <QRegularExpression>

class CatalogueTest : public QObject {
    Q_OBJECT

    static QStringList faultsOf(const QgsProcessingAlgorithm& algorithm) {
        QStringList faults;
        const QString icon = algorithm.svgIconPath().section('/', -1);
        if (icon.isEmpty() ||
            !aerofuse::test::readBytes(AEROFUSE_SOURCE_DIR "/icons/icons.qrc").contains(icon.toUtf8()))
            faults << "no icon";
        if (algorithm.tags().size() < 3 || algorithm.tags().contains(""))
            faults << "too few tags";
        const QString help = algorithm.shortHelpString();
        if (help.indexOf("Example") < 80 || !help.section("Example", 1).contains('='))
            faults << "no help with an example";
        for (auto used = QRegularExpression("\\b([A-Z][A-Z_0-9]+)=").globalMatch(help.section("Example", 1));
             used.hasNext();) {
            if (const QString name = used.next().captured(1); algorithm.parameterDefinition(name) == nullptr)
                faults << "its example uses the unknown " + name;
        }
        for (const QgsProcessingParameterDefinition* parameter : algorithm.parameterDefinitions()) {
            if (parameter->description().isEmpty() || parameter->help().size() < 10 ||
                !parameter->toolTip().contains(parameter->help()))
                faults << "no tooltip on " + parameter->name();
        }
        return faults;
    }

private slots:
    void everyAlgorithmExplainsItself() {
        aerofuse::test::startQgis();
        const auto catalogue = aerofuse::createAlgorithms();
        QVERIFY(catalogue.size() > 10);
        QStringList faults;
        for (const auto& prototype : catalogue) {
            const std::unique_ptr<QgsProcessingAlgorithm> algorithm(prototype->create());
            for (const QString& fault : faultsOf(*algorithm))
                faults << algorithm->name() + ": " + fault;
        }
        QVERIFY2(faults.isEmpty(), qPrintable(faults.join('\n')));
    }
};

AEROFUSE_TEST(CatalogueTest)
#include "catalogue_test.moc"
