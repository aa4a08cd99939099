#include "core/base/numbers.h"
#include "core/io/model_file/model_file.h"
#include "harness.h"
#include "suite.h"

#include <QProcess>
#include <QTemporaryDir>

#include <future>
#include <numeric>

#ifdef Q_OS_UNIX
#include "resource_limit.h"
#endif

using namespace aerofuse;

class ModelFileTest : public QObject {
    Q_OBJECT
    static Tree sample() {
        Tree tree;
        tree.attributes = {{"aerofuse_format", 1.0}, {"third", 1.0 / 3}, {"large", 1e15},     {"absent", missing},
                           {"unit", "µg/m³"},        {"blank", ""},      {"history", "kept"}, {"negative", -7.0}};
        Tree& posterior = tree.children["posterior"];
        posterior.setNumbers("chain", "chain", {0, 1});
        posterior.setNumbers("draw", "draw", {0, 1, 2});
        posterior.setTexts("site", "site", {"São Paulo", "", "007", "济南"});
        posterior.arrays["sigma2"] = {{{"chain", 2}, {"draw", 3}}, std::vector<double>{1, 2, 3, 4, 5, 6.5}};
        posterior.setNumbers("long", "index", std::vector<double>(600, 1.5));
        posterior.arrays["gamma"] = {{{"chain", 2}, {"draw", 3}, {"covariate", 0}}, std::vector<double>{}};
        posterior.setTexts("covariate", "covariate", {});
        // The same dimension names with other sizes, below and beside.
        tree.setNumbers("value", "site", {missing, infinity, -0.0, 5e-324, 9.969209968386869e36});
        Tree& member = tree.children["members"].children["m0"];
        member.setNumbers("x", "site", {0.1});
        member.setTexts("label", "site", {""});
        member.setNumbers("nothing", "row", {});
        member.arrays["scalar"] = {{}, std::vector<double>{4.25}};
        tree.children["empty"];
        return tree;
    }

    /// Every name, size and bit of a tree.
    static QString listing(const Tree& tree) {
        QString all;
        const auto show = [&](const auto& value) {
            if constexpr (std::is_same_v<decltype(value), const double&>)
                all += QByteArray(reinterpret_cast<const char*>(&value), sizeof(value)).toHex() + ' ';
            else
                all += '"' + QString::fromStdString(value) + "\" ";
        };
        for (const auto& [name, value] : tree.attributes) {
            show(name);
            std::visit(show, value);
        }
        for (const auto& [name, array] : tree.arrays) {
            show(name);
            all += QString::number(array.values.index());
            for (const Dimension& dimension : array.dimensions)
                all += QString("[%1=%2]").arg(dimension.name.c_str()).arg(dimension.size);
            std::visit([&](const auto& values) { std::for_each(values.begin(), values.end(), show); }, array.values);
        }
        for (const auto& [name, child] : tree.children)
            all += QString::fromStdString(name) + '{' + listing(child) + '}';
        return all;
    }

    static QString python(const QString& script, const QString& path) {
        QProcess process;
        process.start(AEROFUSE_PYTHON, {"-c", "import sys; path = sys.argv[1]\n" + script, path});
        process.waitForFinished(-1);
        return process.readAllStandardOutput() + (process.exitCode() != 0 ? process.readAllStandardError() : "");
    }

    static QString refusalOf(const QString& path) {
        return test::errorOf([&] { readTreeFile(path); });
    }

    QTemporaryDir folder_;
    QString stored_ = folder_.filePath("sample.nc");

private slots:
    void initTestCase() {
        test::startQgis();
        writeTreeFile(sample(), stored_);
    }

    void roundTripIsExactUnderAnyName() {
        for (const char* name : {"model.nc", "modèle d'été 济南.aerofuse", "no extension", "a:b.h5", "model.nc"}) {
            writeTreeFile(sample(), folder_.filePath(name));
            const Tree read = readTreeFile(folder_.filePath(name));
            QCOMPARE(listing(read), listing(sample()));
        }
    }

    void threadsDoNotDisturbEachOther() {
        std::vector<std::future<QString>> copies(8);
        for (int index = 0; index < sizeOf(copies); ++index) {
            copies[index] = std::async(std::launch::async, [this, index] {
                const QString path = folder_.filePath(QString("thread%1.nc").arg(index));
                writeTreeFile(readTreeFile(stored_), path);
                return listing(readTreeFile(path));
            });
        }
        for (auto& copy : copies)
            QCOMPARE(copy.get(), listing(sample()));
    }

    void xarraySeesArvizsLayout() {
        QCOMPARE(python("import xarray\n"
                        "p = xarray.open_dataset(path, group='posterior')\n"
                        "print(p.sigma2.dims, float(p.sigma2.sel(chain=1, draw=2)), p.chain.dtype, p.draw.dtype)\n"
                        "print(ascii(p.site.values.tolist()), p.gamma.shape)\n"
                        "print(p.long.encoding['zlib'], p.long.encoding['fletcher32'])\n"
                        "print(xarray.open_dataset(path).attrs['aerofuse_format'])",
                        stored_),
                 QString("('chain', 'draw') 6.5 int32 int32\n"
                         "['S\\xe3o Paulo', '', '007', '\\u6d4e\\u5357'] (2, 3, 0)\nTrue True\n1\n"));
    }

    void readsAFileThatAnotherProgramEdited() {
        const QString path = test::writeText(folder_.filePath("edited.nc"), test::readBytes(stored_));
        QCOMPARE(python("import netCDF4\nwith netCDF4.Dataset(path, 'r+') as f: f.aerofuse_format = 99", path), "");
        QCOMPARE(readTreeFile(path).number("aerofuse_format"), 99.0);
    }

    void aRewrittenFileMustHoldTheSameContent() {
        const QString path = folder_.filePath("rewritten.nc");
        const auto afterEdit = [&](const QString& edit) {
            test::writeText(path, test::readBytes(stored_));
            const QString failure = python("import netCDF4\nwith netCDF4.Dataset(path, 'r+') as f: " + edit, path);
            return failure + refusalOf(path);
        };
        QCOMPARE(afterEdit("f.history = 'copied'"), "");
        for (const char* edit :
             {"f['posterior/sigma2'][1, 2] = 6.4", "f['posterior/site'][2] = '008'", "f.third = 0.3"})
            VERIFY_MENTIONS(afterEdit(edit), "was edited");
    }

    void anArrayOfSeveralSlabsComesBackInOrder() {
        std::vector<double> values(2 * 3 * 200'001);
        std::iota(values.begin(), values.end(), 0.0);
        Tree tree;
        tree.arrays["v"] = {{{"a", 2}, {"b", 3}, {"c", 200'001}}, values};
        std::vector<std::string> texts(5000);
        std::generate(texts.begin(), texts.end(), [next = 0]() mutable { return std::to_string(next++); });
        tree.setTexts("t", "d", texts);
        const QString path = folder_.filePath("slabs.nc");
        writeTreeFile(tree, path);
        QVERIFY(readTreeFile(path).texts("t") == texts);
        QVERIFY(readTreeFile(path).numbers("v") == values);
        QCOMPARE(python("import netCDF4\nprint(netCDF4.Dataset(path)['v'][1, 2, 7])", path), "1000012.0\n");
    }

    void refusesWhatIsNotAModel() {
        VERIFY_MENTIONS(refusalOf(folder_.filePath("absent.nc")), "no such file");
        VERIFY_MENTIONS(refusalOf(folder_.path()), "no such file");
        VERIFY_MENTIONS(refusalOf(test::writeText(folder_.filePath("empty.nc"), "")), "not a NetCDF-4");
        VERIFY_MENTIONS(refusalOf(test::writeText(folder_.filePath("text.nc"), "site,date\n")), "not a NetCDF-4");
    }

    void refusesHugeArraysBeforeAllocating() {
        const QString path = folder_.filePath("huge.nc");
        QCOMPARE(python("import netCDF4\nwith netCDF4.Dataset(path, 'w') as f:\n"
                        "    f.createDimension('n', 2**30); f.createVariable('v', 'f8', ('n', 'n'), zlib=True)",
                        path),
                 "");
        VERIFY_MENTIONS(refusalOf(path), "'v' is larger");
    }

    void refusesEveryTruncationAndChangedByte() {
        const QByteArray whole = test::readBytes(stored_);
        const QString path = folder_.filePath("damaged.nc");
        for (int at = 0; at < whole.size(); at += at < 64 || at > whole.size() - 200 ? 1 : 97) {
            QByteArray changed = whole;
            changed[at] = static_cast<char>(whole[at] ^ 0x10);
            QVERIFY2(!refusalOf(test::writeText(path, changed)).isEmpty(), qPrintable(QString::number(at)));
            constexpr int sealBytes = 40; // Without exactly these, the content is whole.
            if (at != whole.size() - sealBytes)
                QVERIFY2(!refusalOf(test::writeText(path, whole.left(at))).isEmpty(), qPrintable(QString::number(at)));
        }
    }

    void refusesAnInconsistentTree() {
        Tree tree;
        tree.setNumbers("a", "row", {1, 2});
        tree.setNumbers("b", "row", {1});
        VERIFY_MENTIONS(test::errorOf([&] { writeTreeFile(tree, folder_.filePath("bad.nc")); }), "two sizes");
    }

    void failedWriteIsAnError() {
        VERIFY_MENTIONS(test::errorOf([&] { writeTreeFile(sample(), folder_.filePath("absent/model.nc")); }),
                        "Cannot write the model file 'model.nc'");
#ifdef Q_OS_UNIX
        const rlim_t size = test::readBytes(stored_).size();
        for (const rlim_t room : {size / 20, size / 2, size - 100, size - 10}) {
            const QString path = folder_.filePath(QString("full%1.nc").arg(room));
            const QString error = test::errorOf([&] {
                const test::ResourceLimit full(RLIMIT_FSIZE, static_cast<double>(room));
                writeTreeFile(sample(), path);
            });
            VERIFY_MENTIONS(error, "Cannot write the model file");
        }
#endif
    }
};

AEROFUSE_TEST(ModelFileTest)
#include "model_file_test.moc"
