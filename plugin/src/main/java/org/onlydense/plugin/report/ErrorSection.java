package org.onlydense.plugin.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.ParticleRun;
import org.onlydense.rom.BoundCheck;
import org.onlydense.rom.Evaluation;
import org.onlydense.rom.FitReport;
import org.onlydense.rom.Model;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.metrics.WorstError;
import org.onlydense.workflow.audit.Audit;
import org.onlydense.workflow.model.Losses;
import org.onlydense.workflow.model.ModelAtPoints;
import org.onlydense.workflow.model.Particles;
import org.onlydense.workflow.model.StoredParticles;

/**
 * The part of a report that is about the worst errors, their bounds, and what the model leaves out.
 */
final class ErrorSection {
  private ErrorSection() {}

  static void json(ObjectNode root, Model model) {
    Particles particles = StoredParticles.of(model);
    for (int f = 0; f < model.fields().size(); f++) {
      FitReport.FieldReport field = model.report().fields().get(f);
      ObjectNode node = field(root, field.name()).put("bound", field.bound());
      worst(node, model, f, field.worst(), particles);
    }
    losses(root, Losses.of(model).orElse(null));
  }

  private static void losses(ObjectNode root, @Nullable Losses losses) {
    ReportJson.set(root, "omittedArrays", losses == null ? null : losses.arrays());
    ReportJson.set(root, "omittedParts", losses == null ? null : losses.parts());
  }

  /** Replaces the worst errors of the fit with those of the basis on another input. */
  static void evaluation(ObjectNode root, ModelAtPoints view, Evaluation evaluation) {
    for (int f = 0; f < evaluation.fields().size(); f++) {
      Evaluation.FieldScores field = evaluation.fields().get(f);
      worst(field(root, field.name()), view.model(), f, field.worst(), view.particles());
    }
  }

  /** Adds a comparison with the files, whose worst errors are those with corrections. */
  static void audit(ObjectNode root, Model model, ParticleRun files, @Nullable Audit audit) {
    losses(root, audit == null ? Losses.of(model, files) : audit.losses());
    ReportJson.set(root, "boundCheck", audit == null ? null : audit.bounds());
    if (audit == null) {
      return;
    }
    ObjectNode node =
        root.withObjectProperty("boundCheck")
            .put("holds", audit.holds())
            .put("complete", audit.isComplete());
    ReportJson.set(node, "differences", audit.differences());
    ReportJson.set(node, "unbounded", audit.unbounded());
    ReportJson.set(node, "beside", audit.beside());
    List<String> names = model.fields().stream().map(Field::name).toList();
    Particles particles = StoredParticles.of(model);
    for (BoundCheck.FieldCheck check : audit.bounds().fields()) {
      worst(
          field(root, check.name()), model, names.indexOf(check.name()), check.worst(), particles);
    }
  }

  private static ObjectNode field(ObjectNode root, String name) {
    return root.withObjectProperty("reconstruction").withObjectProperty(name);
  }

  private static void worst(
      ObjectNode field, Model model, int index, @Nullable WorstError worst, Particles particles) {
    ReportJson.set(field, "worst", worst);
    if (worst == null) {
      return;
    }
    ObjectNode node = field.withObjectProperty("worst");
    long[] ids = particles.ids();
    node.put(
        "id",
        ids != null && worst.particle() >= 0 && worst.particle() < ids.length
            ? (Long) ids[worst.particle()]
            : null);
    Double scale = model.report().fields().get(index).scale();
    if (model.fields().get(index).role() == Field.Role.DISPLACEMENT) {
      double spacing = scale == null ? model.body().spacing() : scale;
      node.put("largestSpacings", worst.largest() / spacing)
          .put("percentileSpacings", worst.percentile() / spacing);
    } else if (scale != null && scale > 0) {
      node.put("largestShare", worst.largest() / scale)
          .put("percentileShare", worst.percentile() / scale);
    }
  }

  /** Returns a table with a row for each field whose worst errors are known. */
  static Table table(JsonNode report) {
    var table =
        new Table(
            "Worst errors, over all particles and frames",
            "Field",
            "Largest",
            "At",
            "99.9% are within",
            "Largest of a component",
            "Bound");
    for (Map.Entry<String, JsonNode> field : report.get("reconstruction").properties()) {
      JsonNode worst = field.getValue().path("worst");
      if (worst.isObject()) {
        table.add(
            field.getKey(),
            size(worst, "largest"),
            place(report, worst),
            size(worst, "percentile"),
            Figures.of(worst.get("component")),
            Figures.of(field.getValue().path("bound")));
      }
    }
    return table;
  }

  /** Returns an error in its unit, and against the spacing or the range. */
  static String size(JsonNode worst, String which) {
    String plain = Figures.of(worst.get(which));
    if (worst.has(which + "Spacings")) {
      return plain + " (" + Figures.of(worst.get(which + "Spacings")) + " spacings)";
    }
    return worst.has(which + "Share")
        ? plain + " (" + Figures.percent(worst.get(which + "Share").asDouble()) + " of range)"
        : plain;
  }

  static String place(JsonNode report, JsonNode worst) {
    String run =
        report.path("runs").size() > 1 && !report.has("evaluated")
            ? "run " + (worst.get("run").asInt() + 1) + ", "
            : "";
    String particle =
        worst.hasNonNull("id")
            ? "id " + worst.get("id").asText()
            : "particle " + worst.get("particle").asText();
    return run + "frame " + worst.get("frame").asText() + ", " + particle;
  }

  static void text(JsonNode report, SummaryText out) {
    Table table = table(report);
    if (!table.rows().isEmpty()) {
      out.line("\n%s", table.caption());
      String columns = "  %-16s %-28s %-28s %s";
      out.line(columns, "field", "largest", "99.9% are within", "the largest is at");
      for (Table.Row row : table.rows()) {
        out.line(columns, row.name(), row.cells().get(0), row.cells().get(2), row.cells().get(1));
      }
    }
  }

  static void deletion(JsonNode report, SummaryText out) {
    out.line(
        "\nThe original files\n  %s", DeletionVerdict.of(report).detail().replace(". ", ".\n  "));
  }
}
