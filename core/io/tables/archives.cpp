#include "core/io/tables/archives.h"

#include "core/base/errors.h"
#include "core/base/limits.h"
#include "core/io/gdal/gdal_support.h"
#include "core/io/staging/file_family.h"

#include <cpl_string.h>
#include <cpl_vsi.h>

#include <QFileInfo>

namespace aerofuse {
namespace {

/// Counts unpacked bytes against the size of the outermost archive.
class ExpansionBudget {
public:
    explicit ExpansionBudget(const QString& member)
        : left_(std::max<double>(limits::freelyUnpackedBytes,
                                 limits::expansion *
                                     static_cast<double>(QFileInfo(filesBehind(member).value(0)).size()))) {}

    void spend(double bytes) {
        left_ -= bytes;
        if (left_ < 0)
            limits::refuse("It unpacks to", limits::expansion, "times its size",
                           "If it is sound, unpack it yourself, or save it as CSV.");
    }

private:
    double left_;
};

} // namespace

QString zipRoot(const QString& path) {
    return "/vsizip/{" + path + "}/";
}

QStringList zipMembers(const QString& path) {
    if (path.count("/vsizip/") >= limits::archiveDepth)
        limits::refuse("It holds archives within archives,", limits::archiveDepth, "deep", "Unpack it first.");
    const GdalFailures ofADamagedOne;
    // With a final slash, GDAL does not enter the subfolders.
    const CPLStringList names(VSIReadDirRecursive(zipRoot(path).chopped(1).toUtf8().constData()));
    QStringList members;
    ExpansionBudget budget(path);
    for (int i = 0; i < names.size(); ++i) {
        members.append(zipRoot(path) + QString::fromUtf8(names[i]));
        if (VSIStatBufL declared{}; VSIStatL(qUtf8Printable(members.back()), &declared) == 0)
            budget.spend(static_cast<double>(declared.st_size));
    }
    return members;
}

ByteReader openBytes(const QString& path, const Task& task) {
    const GdalFailures ofADamagedArchive;
    VSILFILE* opened = VSIFOpenL(path.toUtf8().constData(), "rb");
    if (opened == nullptr)
        throw InputError("It cannot be opened. Check that you may read it, and that no other program has locked it.");
    const std::shared_ptr<VSILFILE> file(opened, VSIFCloseL);
    const auto budget = path.startsWith("/vsi") ? std::make_shared<ExpansionBudget>(path) : nullptr;
    return [file, budget, task](char* buffer, std::size_t size) {
        task.checkCancelled();
        const GdalFailures failures;
        const std::size_t count = VSIFReadL(buffer, 1, size, file.get());
        // GDAL reports a fault in an archive as an error, and one in a plain file only as a read that ends early.
        if (failures.any() || (!budget && count < size && VSIFEofL(file.get()) == 0))
            throw InputError("It is damaged or cut short. Fetch or save it again.");
        if (budget)
            budget->spend(static_cast<double>(count));
        return count;
    };
}

double unpackedBytes(const QStringList& members, const Task& task) {
    ExpansionBudget budget(members.value(0));
    std::vector<char> buffer(1 << 18);
    double total = 0;
    for (const QString& member : members) {
        if (member.endsWith('/'))
            continue;
        const ByteReader read = openBytes(member, task);
        while (const std::size_t count = read(buffer.data(), buffer.size())) {
            budget.spend(static_cast<double>(count));
            total += static_cast<double>(count);
        }
    }
    return total;
}

} // namespace aerofuse
