package org.onlydense.workflow.report;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonInclude.Include;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.BoundCheck;
import org.onlydense.workflow.measure.QuantityFit;
import org.onlydense.workflow.measure.WallVerdict;
import org.onlydense.workflow.model.Labels;
import org.onlydense.workflow.model.Levels;

/**
 * What is known of a model. The components are the keys of report.json, and what is unknown is
 * null. Paths are shortened, so that it can be passed on.
 *
 * @param id the array by which particles are matched; null if it is by their order
 * @param choices the names that each parameter can take, of those that are no numbers
 * @param omittedArrays the arrays of the input that the model does not hold
 * @param omittedParts a sentence for everything else that it lacks
 * @param evaluation null unless the scores are those on another input
 */
public record Report(
    String model,
    long modelBytes,
    @Nullable Long inputBytes,
    int frames,
    int particles,
    @Nullable String id,
    @Nullable String velocity,
    double[] times,
    List<String> parameters,
    @JsonInclude(Include.NON_EMPTY) Map<String, List<String>> choices,
    @JsonUnwrapped Labels labels,
    List<Input> runs,
    List<Levels.Level> resolution,
    double fitSeconds,
    String device,
    Map<String, String> settings,
    Map<String, FieldErrors> reconstruction,
    List<String> warnings,
    List<String> notes,
    @Nullable List<String> omittedArrays,
    @Nullable List<String> omittedParts,
    ForecastErrors forecast,
    @JsonInclude(Include.NON_NULL) @Nullable StudyErrors study,
    @JsonInclude(Include.NON_NULL) @Nullable Measured quantities,
    @JsonUnwrapped @Nullable Evaluated evaluation,
    @JsonIgnore @Nullable Happened happened) {
  /**
   * A fitted run, with a number or the index of a choice for each parameter, and in a study what
   * became of each wall.
   */
  public record Input(
      String input,
      double[] parameters,
      @JsonInclude(Include.NON_EMPTY) Map<String, WallVerdict> walls) {}

  public record Measured(
      @JsonInclude(Include.NON_EMPTY) List<QuantityFit> study,
      @JsonUnwrapped @Nullable Comparison comparison) {}

  /** The input that the model was evaluated on, and their comparison value by value, if any. */
  public record Evaluated(String evaluated, @Nullable Check boundCheck) {}

  /** What an {@link org.onlydense.workflow.audit.Audit} found. */
  public record Check(
      @JsonUnwrapped BoundCheck bounds,
      boolean holds,
      boolean complete,
      List<String> differences,
      List<String> unbounded,
      List<String> beside) {}

  public FieldErrors firstField() {
    return reconstruction.values().iterator().next();
  }

  /** Returns how well a study predicts each headline quantity; a single run has none. */
  public List<QuantityFit> fits() {
    return quantities == null ? List.of() : quantities.study;
  }

  /** Returns the quantities of a run beside the model's, if any were measured. */
  public Optional<Comparison> comparison() {
    return Optional.ofNullable(quantities).map(Measured::comparison);
  }

  /** Tells whether this is about unseen designs, and not about how one run is reconstructed. */
  public boolean leadsWithDesigns() {
    return study != null && evaluation == null;
  }

  /**
   * Tells whether the unseen frames are those of a trial, after which the model learnt them too.
   */
  public boolean scoresATrial() {
    return firstField().frames().stream().anyMatch(frame -> frame.run() != null)
        && firstField().saved() != null
        && "refit".equals(settings.get("holdout"));
  }

  @JsonProperty
  public Answer answer() {
    return Answer.of(this);
  }

  /** Returns the grades behind the answer, the most important first. */
  @JsonProperty
  public List<Verdict> verdicts() {
    List<Verdict> all = new ArrayList<>();
    if (!leadsWithDesigns()) {
      all.addAll(reconstructionVerdicts());
    }
    all.add(study == null ? ForecastVerdict.of(forecast) : Verdict.designs(study));
    if (leadsWithDesigns() && !fits().isEmpty()) {
      all.add(Verdict.quantities(fits()));
    }
    all.add(Verdict.size(modelBytes, inputBytes));
    all.add(deletionVerdict());
    return all;
  }

  public List<Verdict> reconstructionVerdicts() {
    return scoresATrial()
        ? List.of(Verdict.saved(reconstruction), Verdict.trial(reconstruction))
        : List.of(Verdict.reconstruction(reconstruction, evaluation != null));
  }

  /** Says whether the model can replace the files. */
  public Verdict deletionVerdict() {
    return DeletionVerdict.of(this);
  }

  /**
   * Returns each body's spacing at the finest level, with its particles across; empty if not known.
   */
  public String spacing() {
    return resolution.isEmpty() ? "" : Levels.Part.text(resolution.get(0).bodies());
  }
}
