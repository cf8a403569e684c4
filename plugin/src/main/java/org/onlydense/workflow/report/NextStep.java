package org.onlydense.workflow.report;

import com.fasterxml.jackson.annotation.JsonIgnore;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.commons.io.FilenameUtils;
import org.onlydense.workflow.text.NumberText;

/**
 * The one command that would improve a model most.
 *
 * @param command its words, with the paths of the report
 */
public record NextStep(
    String why, List<String> command, @JsonIgnore Kind kind, @JsonIgnore List<String> options) {
  /** The bound that is proposed for positions, in spacings: it keeps fragments apart. */
  private static final double CLOSE = 0.05;

  /** The commands, of which the first writes a further model beside this one. */
  public enum Kind {
    FIT,
    EVALUATE,
    SUGGEST
  }

  static Optional<NextStep> of(Report report) {
    Map<String, FieldErrors> fields = report.reconstruction();
    Happened happened = report.happened();
    if (report.study() != null) {
      return happened == null || happened.contested().isEmpty()
          ? step(
              report,
              "Simulate the designs that would teach it most, and fit again",
              Kind.SUGGEST,
              List.of("--count", "4"))
          : step(
              report,
              "Simulate the shots that would narrow the limit most, and fit again",
              Kind.SUGGEST,
              List.of(
                  "--fails",
                  happened.contested().get(happened.contested().size() - 1) + ".perforated",
                  "--count",
                  "4"));
    }
    if (report.deletionVerdict().grade() == Verdict.Grade.GOOD) {
      return Optional.empty();
    }
    List<String> others =
        fields.keySet().stream()
            .filter(name -> !name.equals("displacement") && !name.equals(report.velocity()))
            .toList();
    List<String> omitted = Objects.requireNonNullElse(report.omittedArrays(), List.of());
    // Run has already taken every field that it could.
    boolean more = others.isEmpty() && !omitted.isEmpty() && report.forecast().written() == null;
    boolean bounded = fields.values().stream().allMatch(field -> field.bound() != null);
    if (bounded && !more) {
      return report.evaluation() != null
          ? Optional.empty()
          : step(
              report,
              "Check it against the files, value by value",
              Kind.EVALUATE,
              List.of("--strict"));
    }
    List<String> options = new ArrayList<>();
    if (more || !others.isEmpty()) {
      options.addAll(
          List.of("--fields", more || omitted.isEmpty() ? "all" : String.join(",", others)));
    }
    if (more && fields.values().stream().allMatch(field -> field.bound() == null)) {
      return step(report, "Model the other fields too", Kind.FIT, options);
    }
    FieldErrors.Worst worst = report.firstField().worst();
    Double spacings = worst == null ? null : worst.largestSpacings();
    double close =
        worst == null || spacings == null ? 0 : CLOSE * worst.error().largest() / spacings;
    options.addAll(
        List.of(
            "--max-error",
            close > 0 ? "displacement=" + NumberText.rounded(close, 2) + ",all=1%" : "1%"));
    return step(
        report,
        "Bound every error, "
            + (close > 0 ? "positions to a twentieth of a spacing and fields " : "")
            + "to 1% of their range",
        Kind.FIT,
        options);
  }

  private static Optional<NextStep> step(
      Report report, String why, Kind kind, List<String> options) {
    Report.Evaluated other = report.evaluation();
    List<String> inputs =
        other != null
            ? List.of(other.evaluated())
            : report.runs().stream().map(Report.Input::input).toList();
    return Optional.of(
        new NextStep(why, List.of(), kind, options).at(report.model(), inputs, List.of()));
  }

  /**
   * Returns the step with other paths.
   *
   * @param reading the options with which the input was read
   */
  public NextStep at(String model, List<String> inputs, List<String> reading) {
    List<String> words =
        new ArrayList<>(List.of("onlydense", kind.name().toLowerCase(Locale.ROOT)));
    if (kind == Kind.FIT) {
      words.addAll(inputs);
      String name = options.contains("--max-error") ? "-bounded.odm" : "-fields.odm";
      words.addAll(List.of("--out", FilenameUtils.removeExtension(model) + name));
      words.addAll(reading);
    } else {
      words.add(model);
    }
    if (kind == Kind.EVALUATE) {
      words.add(inputs.get(0));
      words.addAll(reading);
    }
    words.addAll(options);
    return new NextStep(why, words, kind, options);
  }
}
