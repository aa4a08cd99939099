#pragma once

#include "core/data/table.h"
#include "core/data/tree.h"
#include "core/model/networks.h"

namespace aerofuse {

enum class Scheme { site, random, cluster, buffer, time };

std::string schemeName(Scheme scheme);
/// Throws an InputError for an unknown name.
Scheme schemeNamed(const std::string& name);

/// Throws an InputError for a number of folds that cannot divide anything.
void checkFoldCount(int count);

struct FoldOptions {
    Scheme scheme = Scheme::site;
    int count = 10;          ///< Zero leaves one out. Cut to the number of sites, site-days or days there are.
    double bufferMetres = 0; ///< For Scheme::buffer.
    int seed = 1;
    std::string field; ///< Where not empty, this column gives the folds, and a row that is empty in it always trains.
    /// Where above zero, Scheme::cluster deals out square blocks of this side, in place of a cluster for each fold.
    double blockKm = 0;

    void store(Tree& tree) const;
    static FoldOptions load(const Tree& tree);
};

/// A division of a table's rows, made without looking at their values. Sites that share a place or a name are held
/// out together.
class Folds {
public:
    /// Throws an InputError where the table cannot be divided so.
    /// Only rows of the reference network are held out. Others train, unless the scheme ties them to a held-out row.
    Folds(const Table& table, const FoldOptions& options, const Networks& networks = {});

    int count() const { return static_cast<int>(labels_.size()); }
    const std::string& label(int fold) const { return labels_[fold]; }
    /// −1 for a row that is never held out.
    int foldOf(int row) const { return foldOf_[row]; }

    struct Split {
        std::vector<int> training;
        std::vector<int> heldOut;
    };
    Split split(int fold) const;
    /// For a table whose row i is row `rowOf[i]` of the divided one.
    Split split(int fold, const std::vector<int>& rowOf) const;

private:
    void readField(const Column& column, int rowCount);
    void excludeNeighbours(const Table& table, double bufferKm);

    std::vector<std::string> labels_;
    std::vector<int> foldOf_;
    std::vector<int> siteOf_;
    std::vector<bool> isReference_;
    std::vector<std::vector<bool>> tooNear_; ///< By fold and site; empty without a buffer.
};

} // namespace aerofuse
