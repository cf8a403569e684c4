package org.onlydense.plugin.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.ParticleRun;
import org.onlydense.rom.Attachments;
import org.onlydense.rom.Evaluation;
import org.onlydense.rom.FitReport;
import org.onlydense.rom.FittedRun;
import org.onlydense.rom.Model;
import org.onlydense.rom.data.PathNames;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.forecast.History;
import org.onlydense.rom.metrics.Score;
import org.onlydense.workflow.audit.Audit;
import org.onlydense.workflow.export.Drift;
import org.onlydense.workflow.export.Playback;
import org.onlydense.workflow.model.ModelAtPoints;
import org.onlydense.workflow.model.Parameters;
import org.onlydense.workflow.model.StoredParticles;

/** Builds report.json, from which the printed table and the HTML page take their figures. */
public final class ReportJson {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final ObjectNode root = JSON.createObjectNode();
  private final List<String> paths = new ArrayList<>();

  /** Starts with what the model itself knows: its size, its settings and its scores at the fit. */
  public ReportJson(Model model, Path file) throws IOException {
    paths.add(file.toString());
    model.runs().forEach(run -> paths.add(run.name()));
    History first = model.runs().get(0).history();
    Attachments stored = Attachments.of(model);
    root.put("model", file.toString()).put("modelBytes", Files.size(file));
    root.put("inputBytes", stored.has("inputBytes") ? stored.get("inputBytes", Long.class) : null);
    root.put("frames", first.size()).put("particles", model.body().size());
    root.put("id", StoredParticles.arrayName(model, "id"));
    root.put("velocity", StoredParticles.arrayName(model, "velocity"));
    set(root, "times", first.times());
    Parameters parameters = Parameters.of(model);
    set(root, "parameters", parameters.names());
    parameters.all().stream()
        .filter(Parameters.Parameter::isChoice)
        .forEach(each -> set(root.withObjectProperty("choices"), each.name(), each.choices()));
    for (FittedRun run : model.runs()) {
      set(
          root.withArrayProperty("runs").addObject().put("input", run.name()),
          "parameters",
          parameters.values(run.history().parameters()));
    }
    FitReport fit = model.report();
    root.put("fitSeconds", fit.seconds()).put("device", fit.device());
    set(root, "settings", fit.settings());
    fit.fields()
        .forEach(
            field ->
                field(root.withObjectProperty("reconstruction").putObject(field.name()), field));
    remarks(fit.warnings(), List.of());
    ErrorSection.json(root, model);
    ForecastSection.json(root, model);
    StudySection.json(root, model);
    QuantitySection.json(root, model);
  }

  private static void field(ObjectNode node, FitReport.FieldReport field) {
    node.put("basis", field.basis())
        .put("modes", field.modes())
        .put("steps", field.steps())
        .put("networkShare", field.networkShare())
        .put("networkR2", field.networkR2());
    score(node, field.unseen(), field.frames().size());
    set(node, "pod", field.pod());
    set(node, "energies", field.energies());
    ArrayNode frames = node.putArray("frames");
    for (FitReport.FrameScore frame : field.frames()) {
      set(
          frame(frames, frame.time(), false, frame.model()).put("run", frame.run()),
          "pod",
          frame.pod());
    }
  }

  private static void score(ObjectNode node, @Nullable Score score, long frames) {
    node.put("unseenFrames", frames);
    node.put("r2", score == null ? null : score.r2());
    node.put("mse", score == null ? null : (Double) score.mse());
    node.put("mae", score == null ? null : (Double) score.mae());
  }

  private static ObjectNode frame(ArrayNode frames, double time, boolean seen, Score score) {
    return frames
        .addObject()
        .put("time", time)
        .put("seen", seen)
        .put("r2", score.r2())
        .put("mse", score.mse())
        .put("mae", score.mae());
  }

  static void set(ObjectNode node, String name, @Nullable Object value) {
    node.set(name, JSON.valueToTree(value));
  }

  /** Replaces the scores of the fit with those on another input. POD's stay those of the fit. */
  public ReportJson evaluation(String input, ModelAtPoints view, Evaluation evaluation) {
    paths.add(input);
    root.put("evaluated", input);
    ErrorSection.evaluation(root, view, evaluation);
    for (Evaluation.FieldScores field : evaluation.fields()) {
      ObjectNode node = root.withObjectProperty("reconstruction").withObjectProperty(field.name());
      score(node, field.unseen(), field.frames().stream().filter(frame -> !frame.seen()).count());
      set(node, "seen", field.seen());
      ArrayNode frames = node.putArray("frames");
      field.frames().forEach(frame -> frame(frames, frame.time(), frame.seen(), frame.score()));
    }
    set(root.withObjectProperty("forecast"), "rollout", evaluation.forecast());
    return this;
  }

  /** Takes out the scores of the fit, for an input that cannot be scored. */
  public ReportJson unscored(String input) {
    paths.add(input);
    root.put("evaluated", input);
    for (JsonNode field : root.get("reconstruction")) {
      score((ObjectNode) field, null, 0);
      ((ObjectNode) field).putNull("worst").putArray("frames");
    }
    return this;
  }

  /** Adds what the model lacks of some files and, if they were compared, what that showed. */
  public ReportJson audit(Model model, ParticleRun files, @Nullable Audit audit) {
    ErrorSection.audit(root, model, files, audit);
    return this;
  }

  /** Adds what is measured on a run and on the model's version of the same frames. */
  public ReportJson comparison(ModelAtPoints view, Run truth, Playback model) {
    QuantitySection.compare(root, view, truth, model);
    return this;
  }

  public ReportJson drift(@Nullable Drift drift) {
    set(root.withObjectProperty("forecast"), "drift", drift);
    return this;
  }

  public ReportJson remarks(List<String> warnings, List<String> notes) {
    set(root, "warnings", warnings);
    set(root, "notes", notes);
    return this;
  }

  public JsonNode tree() {
    return PathNames.of(paths).shorten(root);
  }

  public String text() {
    return tree().toPrettyString();
  }
}
