package org.onlydense.plugin.bridge;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.DataArray;
import org.onlydense.io.Frame;
import org.onlydense.plugin.cli.UsageException;
import org.onlydense.rom.Model;
import org.onlydense.rom.Study;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.Fields;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.fit.Warnings;
import org.onlydense.rom.math.ModeMatrix;
import org.onlydense.workflow.audit.FrameErrors;
import org.onlydense.workflow.export.ModeFrames;
import org.onlydense.workflow.export.ModeSwing;
import org.onlydense.workflow.export.ModelPlayback;
import org.onlydense.workflow.export.TimeSteps;
import org.onlydense.workflow.model.ModelAtPoints;
import org.onlydense.workflow.model.Parameters;
import org.onlydense.workflow.model.Particles;
import org.onlydense.workflow.model.StoredParticles;
import org.onlydense.workflow.output.Outputs;
import org.onlydense.workflow.study.Designs;
import org.onlydense.workflow.study.ParticleLocator;

/** The answers about one model. Its frames are those that the exporter would write. */
final class Session {
  /** Readers that share a model, such as two designs side by side, ask in alternation. */
  private static final int KEPT_PLAYERS = 4;

  private final Path file;
  private final Model model;
  private final DesignReplies designs;
  private final Map<String, Player> players = new LinkedHashMap<>(16, 0.75f, true);
  private Particles particles;
  private boolean moved;
  private @Nullable ModelAtPoints view;
  private @Nullable FrameReplies ownReplies;

  Session(Path file) {
    this.file = file;
    model = Model.read(file);
    designs = new DesignReplies(file, model);
    this.particles = StoredParticles.of(model);
  }

  Message answer(Message request) throws IOException {
    String name = request.get("ask").asText();
    return switch (name) {
      case "describe" -> describe();
      case "move" -> move(request);
      case "particles" ->
          (request.get("run").isInt() ? player(request).replies() : ownReplies())
              .particles(request);
      case "times" -> times(request);
      case "warnings" -> warnings(request);
      case "frame" -> player(request).frame(request);
      case "coefficients" -> coefficients(request);
      case "mode" -> mode(request);
      case "column" -> column(request);
      case "locate" -> locate(request);
      case "errors" -> errors(request);
      case "predict", "interval" -> designs.predict(request);
      case "chance" -> designs.chance(request);
      case "save" -> save(request);
      default -> throw new UsageException("the bridge knows no request '" + name + "'");
    };
  }

  private ModelAtPoints view() {
    if (view == null) {
      view = moved ? ModelAtPoints.at(model, particles) : ModelAtPoints.of(model);
    }
    return view;
  }

  private FrameReplies ownReplies() {
    if (ownReplies == null) {
      ownReplies = new FrameReplies(particles, model.fields());
    }
    return ownReplies;
  }

  private Player player(Message request) {
    int run = request.get("run").asInt();
    double[] parameters = request.numbers("parameters");
    if (run < 1 || run > model.runs().size()) {
      throw new UsageException("there is no run " + run + "; the model has " + model.runs().size());
    }
    Player found =
        players.computeIfAbsent(
            run + Arrays.toString(parameters),
            key ->
                new Player(
                    Designs.view(
                        model, run - 1, parameters, moved ? particles : null, this::view)));
    if (players.size() > KEPT_PLAYERS) {
      players.remove(players.keySet().iterator().next());
    }
    return found;
  }

  private Message describe() {
    Fields fields = Fields.of(model.fields());
    OptionalInt velocity = fields.velocity();
    Parameters named = Parameters.of(model);
    return new Message()
        .put("fields", model.fields())
        .put("moves", fields.moves())
        .put("velocity", velocity.isEmpty() ? null : model.fields().get(velocity.getAsInt()).name())
        .put("modes", ModeFrames.count(model))
        .put("parameters", named.names())
        .put("choices", named.all().stream().map(Parameters.Parameter::choices).toList())
        .put(
            "runs",
            model.designs().stream().map(design -> named.values(design.coordinates())).toList())
        .put(
            "finest",
            named.spacing().map(each -> Map.of(each.name(), each.usual())).orElse(Map.of()))
        .put("grid", particles.grid() != null)
        .put("labels", particles.labels())
        .put("displacement", particles.displacementName())
        .put("id", StoredParticles.arrayName(model, "id"));
  }

  /** Moves later answers to the request's points, in the reference shape or a design's own. */
  private Message move(Message request) {
    Body body = Body.of(request.array(Message.POINTS).orElseThrow().toDoubles());
    particles =
        new Particles(body, List.of(), null, null, null, particles.displacementName())
            .normalizedLike(model);
    moved = true;
    // A basis that knows only its own particles is refused at once. A design needs no other.
    view = Study.of(model).isPresent() ? null : ModelAtPoints.at(model, particles);
    ownReplies = null;
    players.clear();
    return new Message();
  }

  private Message save(Message request) throws IOException {
    List<String> inputs = request.get("inputs").valueStream().map(JsonNode::asText).toList();
    new Outputs(inputs, request.get("overwrite").asBoolean())
        .copyModel(file, Path.of(request.get("to").asText()));
    return new Message();
  }

  private Message times(Message request) {
    Double until = request.get("until").isNumber() ? request.get("until").asDouble() : null;
    var said = new Warnings(Progress.SILENT);
    double[] times =
        TimeSteps.of(
            player(request).playback(),
            until,
            request.get("split").asInt(1),
            request.get("extrapolate").asBoolean(),
            said);
    return new Message().put("times", times).put("warnings", said.all());
  }

  private Message warnings(Message request) {
    return new Message()
        .put("warnings", player(request).playback().warnings(request.get("time").asDouble()));
  }

  private Message coefficients(Message request) {
    ModelPlayback playback = player(request).playback();
    double[] times =
        Arrays.stream(request.numbers("times")).map(t -> TimeSteps.checked(playback, t)).toArray();
    return new Message()
        .put("coefficients", Arrays.stream(times).mapToObj(playback::coefficients).toList())
        .put("predicted", Arrays.stream(times).mapToObj(playback::isPredicted).toList());
  }

  private Message locate(Message request) {
    var reply = new Message();
    new ParticleLocator(
            player(request).playback(), request.array(Message.POINTS).orElseThrow().toDoubles())
        .places(
            request.get("time").asDouble(),
            request.array("guess").map(array -> (int[]) array.storage()))
        .ifPresent(places -> reply.add(DataArray.of("places", 1, places)));
    return reply;
  }

  /** The request's first array has the particles' places; their positions and fields follow. */
  private Message errors(Message request) {
    List<DataArray> arrays = request.arrays();
    Frame frame =
        Frame.of(
            request.array(Message.POINTS).orElseThrow(),
            arrays.subList(1, arrays.size()),
            List.of());
    FrameErrors.Found found =
        new FrameErrors(
                player(request).playback(),
                frame,
                (int[]) arrays.get(0).storage(),
                request.get("fixed").asBoolean())
            .at(request.get("time").asDouble(), request.get("project").asBoolean());
    var reply = new Message().put("predicted", found.predicted());
    found.lengths().forEach(reply::add);
    return reply;
  }

  private Message mode(Message request) {
    Frame mode = new ModeFrames(view()).mode(request.get("number").asInt() - 1).build();
    Frame swung = ModeSwing.of(mode, view(), request.get("amplitude").asDouble());
    return ownReplies().frame(request, swung, List.of());
  }

  private Message column(Message request) {
    ModeMatrix modes = new ModeFrames(view()).of(request.get("field").asText());
    float[] values = modes.column(request.get("index").asInt());
    return new Message()
        .put("modes", modes.modes())
        .add(
            ownReplies().preview(request).thin(DataArray.of("column", modes.components(), values)));
  }
}
