package org.onlydense.workflow.report;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.onlydense.workflow.measure.QuantityFit;

/** A plain answer to one question about a model. */
public record Verdict(String topic, Grade grade, String headline, String detail) {
  static final double GOOD_R2 = 0.99;
  private static final double FAIR_R2 = 0.9;

  /** An error is large beyond one particle spacing, or this share of a field's range. */
  private static final double LARGE_SHARE = 0.1;

  /** Up to this mean error a picture of a design is hard to tell from the simulation's. */
  private static final double GOOD_DESIGN = 0.1;

  private static final double FAIR_DESIGN = 0.25;

  /**
   * A regression with this share of the runs' deviation as its error explains 94% of the variance.
   */
  private static final double WELL = 0.25;

  public enum Grade {
    GOOD,
    FAIR,
    POOR,
    UNKNOWN;

    public String word() {
      return name().toLowerCase(Locale.ROOT);
    }

    private static Grade of(boolean good, boolean fair) {
      return good ? GOOD : fair ? FAIR : POOR;
    }
  }

  private static Verdict graded(String topic, Grade grade, String headline, String detail) {
    String word = grade.name().charAt(0) + grade.word().substring(1);
    return new Verdict(topic, grade, word + ": " + headline, detail);
  }

  /** Judges by the worst field, and lowers the grade for large errors that a mean hides. */
  static Verdict reconstruction(Map<String, FieldErrors> fields, boolean evaluated) {
    var least = least(fields, FieldErrors::r2);
    if (least.isEmpty()) {
      String why =
          fields.values().iterator().next().unseenFrames() > 0
              ? "R² is not defined, since every particle has the same values."
              : "The basis was fitted on every one of these frames, so none can test it.";
      return new Verdict("Reconstruction", Grade.UNKNOWN, "Not scored", why);
    }
    FieldErrors score = least.get().getValue();
    double r2 = Objects.requireNonNull(score.r2());
    String name = least.get().getKey() + (fields.size() > 1 ? ", its worst field" : "");
    String detail =
        "On %d frames that the fit never saw, the model misses %s of the variance of %s."
            .formatted(score.unseenFrames(), Figures.percent(1 - r2), name);
    Double pod = score.podR2();
    if (!evaluated && pod != null) {
      detail += " POD with as many modes misses " + Figures.percent(1 - pod) + ".";
    }
    return withOutliers(fields, r2, detail);
  }

  private static Optional<Map.Entry<String, FieldErrors>> least(
      Map<String, FieldErrors> fields, Function<FieldErrors, @Nullable Double> r2) {
    return fields.entrySet().stream()
        .filter(field -> r2.apply(field.getValue()) != null)
        .min(Comparator.comparing(field -> Objects.requireNonNull(r2.apply(field.getValue()))));
  }

  /** Judges the saved model on the frames that it has learnt, by the worst of them. */
  static Verdict saved(Map<String, FieldErrors> fields) {
    var least = least(fields, FieldErrors::leastR2).orElse(null);
    if (least == null) {
      return new Verdict(
          "Reconstruction",
          Grade.UNKNOWN,
          "Not scored",
          "R² is not defined, since no field varies.");
    }
    String detail =
        "That is the saved model's worst frame of %s, at time %s%s. It has learnt every frame, so this is no test of a prediction."
            .formatted(
                least.getKey(),
                Figures.of(Objects.requireNonNull(least.getValue().saved()).time()),
                least.getValue().bound() == null ? "" : ", before its corrections");
    return withOutliers(fields, Objects.requireNonNull(least.getValue().leastR2()), detail);
  }

  /**
   * Judges the frames that were hidden from a trial, which is how a time between frames may fare.
   */
  static Verdict trial(Map<String, FieldErrors> fields) {
    var least = least(fields, FieldErrors::r2).orElse(null);
    if (least == null) {
      return new Verdict(
          "Unseen frames", Grade.UNKNOWN, "Not scored", "No frame that was hidden has an R².");
    }
    double r2 = Objects.requireNonNull(least.getValue().r2());
    String detail =
        "That is the mean for %s, the worst field, on %d frames hidden from a trial fit. It shows how well the modes hold a state that they have not learnt."
            .formatted(least.getKey(), least.getValue().unseenFrames());
    return graded(
        "Unseen frames", Grade.of(r2 >= GOOD_R2, r2 >= FAIR_R2), "R² " + Figures.r2(r2), detail);
  }

  private static Verdict withOutliers(Map<String, FieldErrors> fields, double r2, String detail) {
    var outlier =
        Collections.max(fields.entrySet(), Comparator.comparing(f -> excess(f.getValue(), true)));
    FieldErrors.Worst worst = outlier.getValue().worst();
    if (worst != null) {
      detail +=
          " The worst error of %s is %s, at %s."
              .formatted(outlier.getKey(), worst.largestText(), worst.place());
    }
    boolean some = excess(outlier.getValue(), true) > 1;
    boolean many = some && fields.values().stream().anyMatch(field -> excess(field, false) > 1);
    String but =
        many
            ? ", but over 0.1% of values are far off"
            : some ? ", but single particles are far off" : "";
    Grade grade = Grade.of(r2 >= GOOD_R2 && !some, r2 >= FAIR_R2 && !many);
    return graded("Reconstruction", grade, "R² " + Figures.r2(r2) + but, detail);
  }

  /**
   * Returns the largest error or its percentile over what counts as large, or 0 if it is unknown.
   */
  static double excess(FieldErrors field, boolean largest) {
    FieldErrors.Worst worst = field.worst();
    if (worst == null) {
      return 0;
    }
    Double spacings = largest ? worst.largestSpacings() : worst.percentileSpacings();
    Double share = largest ? worst.largestShare() : worst.percentileShare();
    return spacings != null ? spacings : share != null ? share / LARGE_SHARE : 0;
  }

  static Verdict designs(StudyErrors study) {
    double error = study.error();
    boolean fair = error <= FAIR_DESIGN && error < study.nearestRunError();
    String detail =
        "That is the mean error of %s when each run is predicted from the others; the worst is %s. Taking the nearest run instead gives %s."
            .formatted(
                study.errors().keySet().iterator().next(),
                Figures.percent(study.worstError()),
                Figures.percent(study.nearestRunError()));
    Grade grade = Grade.of(error <= GOOD_DESIGN, fair);
    return graded("New designs", grade, Figures.percent(error) + " error", detail);
  }

  /** Says which of a study's headline quantities are predicted well, and which are not. */
  static Verdict quantities(List<QuantityFit> fits) {
    List<String> rough = fits.stream().filter(Verdict::isRough).map(QuantityFit::name).toList();
    String detail =
        "Well means a left-out error under a quarter of the runs' standard deviation."
            + (rough.isEmpty() ? "" : " Do not rely on " + String.join(", ", rough) + ".");
    Grade grade = Grade.of(rough.isEmpty(), rough.size() < fits.size());
    String headline = "%d of %d predicted well".formatted(fits.size() - rough.size(), fits.size());
    return new Verdict("Quantities", grade, headline, detail);
  }

  static boolean isRough(QuantityFit fit) {
    return fit.leftOutError() > WELL * fit.deviation() && fit.deviation() > 0;
  }

  static Verdict size(long model, @Nullable Long input) {
    if (input == null) {
      String why = "The size of the model's input is not known.";
      return new Verdict("Size", Grade.UNKNOWN, Figures.bytes(model), why);
    }
    String detail =
        "The model takes %s. The files it was fitted on take %s, with any arrays that it leaves out."
            .formatted(Figures.bytes(model), Figures.bytes(input));
    String ratio = Figures.of((double) input / model);
    return input > model
        ? new Verdict("Size", Grade.GOOD, ratio + " times smaller", detail)
        : new Verdict("Size", Grade.FAIR, "No smaller than its input", detail);
  }
}
