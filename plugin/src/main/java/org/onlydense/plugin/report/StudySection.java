package org.onlydense.plugin.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.rom.Model;
import org.onlydense.rom.Study;
import org.onlydense.rom.StudyReport;
import org.onlydense.rom.data.Fields;
import org.onlydense.rom.design.Ranges;
import org.onlydense.rom.math.Vectors;
import org.onlydense.workflow.model.Parameters;
import org.onlydense.workflow.study.Designs;

/** The part of a report that is about designs that were never simulated. */
public final class StudySection {
  /** Up to this mean error a picture of the prediction is hard to tell from the simulation's. */
  private static final double GOOD = 0.1;

  private static final double FAIR = 0.25;

  /** Pictures make a page heavy, so a larger study shows this many runs, from best to worst. */
  private static final int MOST_PICTURED = 24;

  record Row(String name, String error, String simulated, String predicted, String residual) {}

  private StudySection() {}

  static void json(ObjectNode root, Model model) {
    Study.of(model).ifPresent(study -> json(root.putObject("study"), model, study));
  }

  private static void json(ObjectNode node, Model model, Study study) {
    StudyReport report = study.report();
    List<StudyReport.LeftOut> runs = report.runs();
    List<String> bodies = Designs.bodies(model);
    node.put("morphed", study.isMorphed()).put("commonRun", study.commonRun());
    Ranges ranges = Ranges.around(model.designs());
    for (Parameters.Parameter each : Parameters.of(model).all()) {
      ReportJson.set(
          node.withObjectProperty("ranges"),
          each.name(),
          each.isChoice()
              ? each.choices()
              : List.of(ranges.lower()[each.column()], ranges.upper()[each.column()]));
    }
    node.put("error", runs.stream().mapToDouble(run -> run.errors()[0]).average().orElseThrow());
    node.put("worstError", runs.stream().mapToDouble(run -> run.errors()[0]).max().orElseThrow());
    node.put(
        "nearestRunError",
        runs.stream().mapToDouble(StudyReport.LeftOut::nearest).average().orElseThrow());
    for (int f = 0; f < model.fields().size(); f++) {
      int field = f;
      node.withObjectProperty("errors")
          .put(
              model.fields().get(f).name(),
              runs.stream().mapToDouble(run -> run.errors()[field]).average().orElseThrow());
    }
    for (int part = 0; part < bodies.size(); part++) {
      ReportJson.set(node.withObjectProperty("bodies"), bodies.get(part), report.parts().get(part));
      node.withObjectProperty("bodies")
          .withObjectProperty(bodies.get(part))
          .put("corrected", study.isCorrected(part));
    }
    CloudSection.json(node, study, bodies);
    for (int r = 0; r < runs.size(); r++) {
      StudyReport.LeftOut run = runs.get(r);
      ObjectNode item =
          node.withArrayProperty("leftOut").addObject().put("input", model.runs().get(r).name());
      item.put("cutShort", study.cutShort().get(r))
          .put("error", run.errors()[0])
          .put("nearestRunError", run.nearest());
      for (int f = 0; f < run.errors().length; f++) {
        item.withObjectProperty("errors").put(model.fields().get(f).name(), run.errors()[f]);
      }
      item.put("misfit", Arrays.stream(run.misfits()).max().orElseThrow());
      for (int part = 0; part < bodies.size(); part++) {
        item.withObjectProperty("misfits").put(bodies.get(part), run.misfits()[part]);
      }
    }
  }

  /** Returns the left-out errors of a study's model as text. */
  public static String summary(JsonNode root) {
    var out = new SummaryText();
    text(root, out);
    return out.toString().stripLeading();
  }

  static void text(JsonNode report, SummaryText out) {
    JsonNode study = report.path("study");
    if (study.isMissingNode()) {
      return;
    }
    out.line(
        "\nEach of the %d runs predicted from the others (norm of the error over that of the field)",
        study.get("leftOut").size());
    boolean first = true;
    for (Map.Entry<String, JsonNode> field : study.get("errors").properties()) {
      out.line(
          "  %-16s %9s%s",
          field.getKey(),
          SummaryText.number(field.getValue(), 4, 'f'),
          first
              ? "   worst %s; the nearest run in its place %s"
                  .formatted(
                      SummaryText.number(study.get("worstError"), 4, 'f'),
                      SummaryText.number(study.get("nearestRunError"), 4, 'f'))
              : "");
      first = false;
    }
    if (study.get("morphed").asBoolean()) {
      JsonNode worst =
          study
              .get("leftOut")
              .valueStream()
              .max(Comparator.comparingDouble(run -> run.get("misfit").asDouble()))
              .orElseThrow();
      double misfit = worst.get("misfit").asDouble();
      out.line(
          "  %s",
          misfit == 0
              ? "Every run fits the common shape to within a particle spacing"
              : "The worst fit to the common shape leaves %s of a body outside it, in %s"
                  .formatted(Figures.percent(misfit), worst.get("input").asText()));
    }
    CloudSection.table(study).ifPresent(table -> QuantitySection.print(table, out));
  }

  /** Tells whether the page is about unseen designs, and not about how one run is reconstructed. */
  static boolean leads(JsonNode report) {
    return report.has("study") && !report.has("evaluated");
  }

  /** Returns the verdict that stands in for the forecast's in a study. */
  static Optional<Verdict> verdict(JsonNode report) {
    JsonNode study = report.path("study");
    if (study.isMissingNode()) {
      return Optional.empty();
    }
    double error = study.get("error").asDouble();
    double nearest = study.get("nearestRunError").asDouble();
    String grade = error <= GOOD ? "good" : error <= FAIR && error < nearest ? "fair" : "poor";
    return Optional.of(
        Verdict.graded(
            "New designs",
            grade,
            Figures.percent(error) + " error",
            "That is the mean error of %s when each run is predicted from the others; the worst is %s. Taking the nearest run instead gives %s."
                .formatted(
                    study.get("errors").fieldNames().next(),
                    Figures.percent(study.get("worstError").asDouble()),
                    Figures.percent(nearest))));
  }

  /** Adds what study.mustache shows. */
  static void page(Map<String, Object> page, JsonNode report, Model model) throws IOException {
    Study study = Study.of(model).orElse(null);
    if (study == null) {
      return;
    }
    List<StudyReport.LeftOut> runs = study.report().runs();
    Map<String, Object> part = new HashMap<>();
    part.put("morphed", study.isMorphed());
    part.put("field", model.fields().get(0).name());
    part.put(
        "tables",
        Stream.concat(
                CloudSection.table(report.get("study")).stream(),
                Stream.of(errors(report, model), choices(report.at("/study/bodies"))))
            .toList());
    pictures(part, runs, Fields.of(model.fields()).moves());
    page.put("leftOut", part);
  }

  private static Table errors(JsonNode report, Model model) {
    List<String> head = new ArrayList<>(List.of("Run"));
    Parameters parameters = Parameters.of(model);
    head.addAll(parameters.names());
    model.fields().forEach(field -> head.add("Error of " + field.name()));
    head.addAll(List.of("With the nearest run", "Outside the common shape"));
    var table = new Table("Each run predicted from the others", head.toArray(String[]::new));
    for (int r = 0; r < model.runs().size(); r++) {
      JsonNode run = report.at("/study/leftOut").get(r);
      double[] design = model.designs().get(r).coordinates();
      Stream<JsonNode> shares =
          Stream.concat(
              run.get("errors").valueStream(),
              Stream.of(run.get("nearestRunError"), run.get("misfit")));
      table.add(
          Integer.toString(r + 1),
          Stream.concat(
                  parameters.all().stream().map(each -> each.text(design, Figures::of)),
                  shares.map(share -> Figures.percent(share.asDouble())))
              .toArray(String[]::new));
    }
    return table;
  }

  private static Table choices(JsonNode bodies) {
    var table =
        new Table(
            "What the fit chose",
            "Body",
            "Morph follows the motion",
            "Scaled in time",
            "Scaled in amplitude",
            "Scatter restored",
            "Logarithm of");
    for (Map.Entry<String, JsonNode> body : bodies.properties()) {
      JsonNode part = body.getValue();
      String logarithms = String.join(", ", Figures.texts(part.get("logarithms")));
      table.add(
          body.getKey(),
          Stream.concat(
                  Stream.of("warped", "scaledInTime", "scaledInAmplitude", "corrected")
                      .map(key -> part.get(key).asBoolean() ? "yes" : "no"),
                  Stream.of(logarithms.isEmpty() ? Figures.NONE : logarithms))
              .toArray(String[]::new));
    }
    return table;
  }

  private static void pictures(
      Map<String, Object> part, List<StudyReport.LeftOut> runs, boolean moves) throws IOException {
    List<Integer> ranked =
        IntStream.range(0, runs.size())
            .boxed()
            .sorted(Comparator.comparingDouble(r -> runs.get(r).errors()[0]))
            .toList();
    List<Integer> leading =
        Stream.of(0, runs.size() / 2, runs.size() - 1).distinct().map(ranked::get).toList();
    List<Row> rows = new ArrayList<>();
    for (int r :
        IntStream.concat(
                leading.stream().mapToInt(run -> run),
                Arrays.stream(Vectors.spread(0, runs.size(), MOST_PICTURED))
                    .map(ranked::get)
                    .sorted())
            .distinct()
            .toArray()) {
      StudyReport.LeftOut run = runs.get(r);
      int width = run.simulated().length / run.points().size();
      float[] still = new float[3 * run.points().size()];
      List<float[]> motions =
          moves ? List.of(run.simulated(), run.predicted()) : List.of(still, still);
      List<float[]> colours =
          Stream.of(run.simulated(), run.predicted())
              .map(values -> width > 1 ? Vectors.lengths(values, width) : values)
              .toList();
      float[] error = Vectors.lengths(Vectors.plus(run.predicted(), -1, run.simulated()), width);
      var camera = new Camera(run.points(), Camera.quietAxis(run.points(), motions), motions);
      Scale scale = Scale.of(Palette.VALUES, width > 1, colours);
      Scale errorScale = Scale.of(Palette.ERRORS, true, List.of(error));
      rows.add(
          new Row(
              "Run %d, coloured from %s to %s".formatted(r + 1, scale.from(), scale.to()),
              "%s over all frames; here up to %s"
                  .formatted(Figures.percent(run.errors()[0]), errorScale.to()),
              camera.draw(motions.get(0), colours.get(0), scale),
              camera.draw(motions.get(1), colours.get(1), scale),
              camera.draw(motions.get(0), error, errorScale)));
    }
    part.put("pictures", rows.subList(0, leading.size()));
    part.put("morePictures", rows.subList(leading.size(), rows.size()));
    part.put("hasMore", rows.size() > leading.size());
  }
}
