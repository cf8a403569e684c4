package org.onlydense.plugin.report;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The plain answer to whether a model can stand in for its run. Only error bounds can make that so.
 */
final class DeletionVerdict {
  private static final String TOPIC = "The original files";

  private DeletionVerdict() {}

  static Verdict of(JsonNode report) {
    JsonNode check = report.path("boundCheck");
    List<String> bounds = new ArrayList<>();
    List<String> unbounded = new ArrayList<>();
    for (Map.Entry<String, JsonNode> field : report.get("reconstruction").properties()) {
      JsonNode bound = field.getValue().path("bound");
      if (bound.isNumber()) {
        bounds.add(field.getKey() + " within " + Figures.of(bound));
      } else if (!check.isObject()
          || Figures.texts(check.get("unbounded")).contains(field.getKey())) {
        unbounded.add(field.getKey());
      }
    }
    String losses = losses(report);
    if (bounds.isEmpty() && !check.path("complete").asBoolean()) {
      return new Verdict(
          TOPIC,
          "unknown",
          "Keep them",
          "No error is bounded, so keep the run; --max-error sets bounds." + losses);
    }
    if (check.isObject() && !check.get("holds").asBoolean()) {
      return new Verdict(
          TOPIC,
          "poor",
          "The bounds do not hold for this input",
          failure(check) + " Keep it." + losses);
    }
    String promise =
        (check.isObject()
                ? "Checked against " + check.get("frames").asText() + " frames of this input, every"
                : "In each of the fitted frames, every")
            + " component is kept: "
            + (bounds.isEmpty() ? "exactly" : String.join(", ", bounds))
            + ".";
    if (!unbounded.isEmpty()) {
      return new Verdict(
          TOPIC,
          "fair",
          "Partly bounded",
          promise
              + " There is no bound on "
              + String.join(", ", unbounded)
              + ", so keep the run."
              + losses);
    }
    if (check.path("otherFrames").asInt() > 0) {
      return new Verdict(
          TOPIC,
          "fair",
          "Some frames are not stored",
          promise
              + " Its other "
              + check.get("otherFrames").asText()
              + " frames are not in the model, so keep them."
              + losses);
    }
    int unchecked = check.path("storedFrames").asInt() - check.path("frames").asInt();
    if (unchecked > 0) {
      return new Verdict(
          TOPIC,
          "fair",
          "Only part of the run",
          promise
              + " The model has "
              + unchecked
              + " more frames, so this input is not the whole of its run."
              + losses);
    }
    if (!losses.isEmpty()) {
      return new Verdict(
          TOPIC,
          "fair",
          "Can be deleted, with losses",
          promise + losses + " Only if you can do without that, these frames can be deleted.");
    }
    List<String> beside = Figures.texts(check.path("beside"));
    return check.isObject()
        ? new Verdict(
            TOPIC,
            "good",
            "Can be deleted",
            promise
                + " If that is close enough, these frames can be deleted."
                + (beside.isEmpty()
                    ? ""
                    : " Do not delete their folder, which also has "
                        + String.join(", ", beside)
                        + "; give the folder as the input to check all of it."))
        : new Verdict(
            TOPIC,
            "fair",
            "Bounded, not yet checked",
            promise + " Once evaluate --strict passes for them, these frames can be deleted.");
  }

  private static String losses(JsonNode report) {
    List<String> arrays = Figures.texts(report.path("omittedArrays"));
    List<String> parts = Figures.texts(report.path("omittedParts"));
    return (arrays.isEmpty()
            ? ""
            : " The model does not hold the input's " + String.join(", ", arrays) + ".")
        + (parts.isEmpty() ? "" : " Some data is not held: " + String.join("; ", parts) + ".");
  }

  private static String failure(JsonNode check) {
    if (check.get("frames").asInt() == 0) {
      return "No frame of this input is one of the model's, so its bounds cannot be checked.";
    }
    Stream<String> broken =
        check
            .get("fields")
            .valueStream()
            .filter(field -> !field.get("holds").asBoolean())
            .map(
                field ->
                    "A component of %s is %s off, and the bound is %s."
                        .formatted(
                            field.get("name").asText(),
                            Figures.of(field.at("/worst/component")),
                            Figures.of(field.get("bound"))));
    return Stream.concat(Figures.texts(check.get("differences")).stream(), broken)
        .collect(Collectors.joining(" "));
  }
}
