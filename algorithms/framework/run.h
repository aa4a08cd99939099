#pragma once

#include "core/base/task.h"
#include "core/io/staging/staged_outputs.h"

#include <QStringList>
#include <QVariantMap>

#include <cmath>
#include <optional>
#include <string>
#include <vector>

class QgsProcessingAlgorithm;
class QgsProcessingContext;
class QgsProcessingParameterDefinition;

namespace aerofuse {

/// Passes everything on, and keeps the messages.
class Transcript final : public Feedback {
public:
    explicit Transcript(Feedback& target) : target_(target) {}

    void info(const std::string& message) override { target_.info(notes_.emplace_back(message)); }
    void warning(const std::string& message) override { target_.warning(warnings_.emplace_back(message)); }
    void progress(double fraction) override { target_.progress(fraction); }
    bool cancelled() override { return target_.cancelled(); }

    const std::vector<std::string>& notes() const { return notes_; }
    const std::vector<std::string>& warnings() const { return warnings_; }

private:
    Feedback& target_;
    std::vector<std::string> notes_;
    std::vector<std::string> warnings_;
};

/// One execution of an algorithm: its parameter values, its task and its outputs. Use it on the algorithm's thread.
class Run {
public:
    Run(const QgsProcessingAlgorithm& algorithm, QVariantMap parameters, QgsProcessingContext& context,
        Feedback& feedback);

    /// The whole run, on as many threads as THREADS asks for where the algorithm has that parameter.
    const Task& task() const { return task_; }
    const Transcript& transcript() const { return transcript_; }
    const QgsProcessingAlgorithm& algorithm() const { return algorithm_; }
    QgsProcessingContext& context() const { return context_; }
    /// Returns a parameter's definition, for calling QGIS's own readers where none of those below serves.
    const QgsProcessingParameterDefinition* definition(const QString& name) const;
    const QVariantMap& parameters() const { return parameters_; }

    bool declares(const QString& name) const;
    /// Whether the user gave a value that is not empty.
    bool has(const QString& name) const;
    std::string words(const QString& name) const;
    /// Returns the chosen name. For an unknown one, throws an InputError that lists the choices.
    std::string choice(const QString& name) const;
    /// Names given as a list, or separated by semicolons.
    std::vector<std::string> names(const QString& name) const;
    QStringList files(const QString& name) const;
    int integer(const QString& name) const;
    /// The result is empty where there is neither a value nor a default.
    std::optional<double> number(const QString& name) const;
    bool flag(const QString& name) const;

    StagedOutputs& outputs() { return outputs_; }
    /// For a file destination: records it as the result, and returns the staged path to write to.
    QString stageFile(const QString& name);
    void setResult(const QString& name, const QVariant& value) { results_[name] = value; }
    /// Sets a numeric result. NaN becomes NULL.
    void setNumber(const QString& name, double value) { setResult(name, std::isnan(value) ? QVariant() : value); }

    /// Moves the outputs into place and returns the results.
    QVariantMap finish();

private:
    void warnOfUnknownParameters() const;

    const QgsProcessingAlgorithm& algorithm_;
    QVariantMap parameters_;
    QgsProcessingContext& context_;
    Transcript transcript_;
    Task task_;
    StagedOutputs outputs_;
    QVariantMap results_;
};

/// The path, layer or layer id in a parameter's value, without what the dialog or a graphical model wraps it in.
QVariant plainValue(QVariant value, const QgsProcessingContext& context);

/// Whether the value limits a layer to its selected, or its first few, features.
bool limitsFeatures(const QVariant& value);

} // namespace aerofuse
