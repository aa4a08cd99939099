#include "core/fusion/model_storage.h"

#include "core/base/errors.h"
#include "core/base/text.h"
#include "core/data/table_storage.h"
#include "core/fusion/families.h"
#include "core/fusion/screened_model.h"

#include <climits>

namespace aerofuse {

Tree storeModel(const Model& model) {
    Tree tree;
    tree.attributes["aerofuse_format"] = static_cast<double>(modelFormat);
    tree.attributes["kind"] = model.recipe()->kind();
    tree.attributes["name"] = model.terms().name;
    tree.children["observed_data"] = storeTable(*model.training());
    tree.children["posterior"] = model.posterior().store();
    Tree& options = tree.children["options"];
    options.setTexts("sources", "source_index", model.terms().sources);
    options.setTexts("covariates", "covariate_index", model.terms().covariates);
    options.attributes["network_field"] = model.terms().networks.field;
    options.attributes["reference_network"] = model.terms().networks.reference;
    model.storeOwn(options);
    const std::vector<ModelPtr> members = model.members();
    for (int i = 0; i < sizeOf(members); ++i)
        tree.children[text("member_", i)] = storeModel(*members[i]);
    return tree;
}

ModelPtr loadModel(const Tree& tree, const ProjectionFactory& projections) {
    if (tree.attributes.count("aerofuse_format") == 0)
        throw FileError("it is not an Aerofuse model");
    if (const int format = tree.integer("aerofuse_format", 1, INT_MAX); format > modelFormat)
        throw FileError(text("it has format ", format, ", which needs a newer Aerofuse"));
    const Family* family = findFamily(tree.words("kind"));
    if (family == nullptr)
        throw FileError(text("its kind of model, '", tree.words("kind"), "', needs a newer Aerofuse"));

    const Tree& options = tree.child("options");
    StoredParts parts{{tree.words("name"),
                       options.texts("sources"),
                       options.texts("covariates"),
                       {options.words("network_field"), options.words("reference_network")}},
                      std::make_shared<Table>(loadTable(tree.child("observed_data"))),
                      Posterior::load(tree.child("posterior")),
                      {},
                      projections};
    for (const std::string& name : parts.terms.predictors()) {
        if (const Column* column = parts.training->findColumn(name); column == nullptr || !column->numeric)
            throwDamaged("column_name");
    }
    while (tree.children.count(text("member_", parts.members.size())) > 0)
        parts.members.push_back(loadModel(tree.child(text("member_", parts.members.size())), projections));
    const TrainingData data = loadTrainingData(options, parts.training, parts.terms);
    parts.training = data.rows;
    return withScreening(family->load(options, std::move(parts)), data);
}

} // namespace aerofuse
