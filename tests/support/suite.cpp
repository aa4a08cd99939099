#include "suite.h"

#include <QDir>
#include <QFileInfo>

#include <iostream>
#include <map>

namespace aerofuse::test {
namespace {

std::map<QString, TestFactory>& registeredTests() {
    static std::map<QString, TestFactory> tests;
    return tests;
}

} // namespace

bool registerTest(const char* file, TestFactory factory) {
    return registeredTests().emplace(QFileInfo(QString::fromUtf8(file)).baseName(), factory).second;
}

QString realData(const QString& relativePath) {
    const QDir root(qEnvironmentVariable("AEROFUSE_DATA", AEROFUSE_SOURCE_DIR "/../shared/data"));
    return root.exists(relativePath) ? QDir::cleanPath(root.absoluteFilePath(relativePath)) : QString();
}

} // namespace aerofuse::test

int main(int argc, char** argv) {
    const auto& tests = aerofuse::test::registeredTests();
    const auto chosen = argc > 1 ? tests.find(QString::fromUtf8(argv[1])) : tests.end();
    if (chosen == tests.end()) {
        std::cerr << "Usage: " << argv[0] << " TEST [Qt Test arguments], where TEST is one of:\n";
        for (const auto& test : tests)
            std::cerr << "  " << test.first.toStdString() << '\n';
        return 2;
    }
    return QTest::qExec(chosen->second().get(), argc - 1, argv + 1);
}
