package org.onlydense.workflow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.contentOf;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.onlydense.io.ParticleRun;
import org.onlydense.io.ReadOptions;
import org.onlydense.plugin.Cli;
import org.onlydense.plugin.Main;
import org.onlydense.rom.Design;
import org.onlydense.rom.FitOptions;
import org.onlydense.rom.Model;
import org.onlydense.rom.Study;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.dynamics.DynamicsKind;
import org.onlydense.rom.measure.Quantity;

/** The same questions through Java, the command line and Python give the same answers. */
class ContractTest {
  private static final Path STUDY =
      Path.of("../examples/plate/study.csv").toAbsolutePath().normalize();
  private static final Path PYTHON = Path.of("/usr/bin/python3");
  private static final String BALL = " --param diameter=0.003 --param thickness=0.003";

  @TempDir static Path folder;
  private static Path model;
  private static FitResult fitted;

  /** By question, what {@code contract.py} was answered and warned of; missing without NumPy. */
  private static JsonNode python = MissingNode.getInstance();

  @BeforeAll
  static void fit() throws IOException, InterruptedException {
    Process beside =
        Boolean.getBoolean("onlydense.requireVtk") || hasNumPy() ? startPython() : null;
    model = folder.resolve("java.odm");
    fitted =
        Workflow.fit(
            FitRequest.of(STUDY, model)
                .options(FitOptions.defaults().dynamics(DynamicsKind.LINEAR)),
            Progress.SILENT);
    Cli.succeed(folder, "fit " + STUDY + " --out cli.odm --dynamics linear");
    if (beside != null) {
      assertThat(beside.waitFor()).as(() -> contentOf(folder.resolve("log").toFile())).isZero();
      python = new ObjectMapper().readTree(folder.resolve("python.json").toFile());
    }
  }

  private static boolean hasNumPy() throws IOException, InterruptedException {
    return Files.isExecutable(PYTHON) && start(PYTHON, "-c", "import numpy").waitFor() == 0;
  }

  private static Process startPython() throws IOException {
    return start(
        PYTHON,
        Path.of("src/test/python/contract.py").toAbsolutePath(),
        STUDY,
        Cli.EXAMPLE,
        Path.of(System.getProperty("java.home"), "bin", "java"),
        "-XX:+UseSerialGC",
        "-cp",
        System.getProperty("java.class.path"),
        Main.class.getName());
  }

  private static Process start(Object... words) throws IOException {
    return new ProcessBuilder(Stream.of(words).map(Object::toString).toList())
        .directory(folder.toFile())
        .redirectErrorStream(true)
        .redirectOutput(folder.resolve("log").toFile())
        .start();
  }

  /** An answer may name its model's file, and each language has fitted its own. */
  private static JsonNode anyFile(JsonNode answer) throws IOException {
    return new ObjectMapper()
        .readTree(answer.toString().replaceAll("[^ \"]*(cli|python)\\.odm", "MODEL"));
  }

  private static Scope ball() {
    return Scope.all().set("diameter", 0.003).set("thickness", 0.003);
  }

  /**
   * Returns what the command prints, after checking that Python got the same, and that all have the
   * remarks.
   */
  private static JsonNode ask(String line, Remarks remarks) throws IOException {
    Cli result = Cli.succeed(folder, line + " --json");
    JsonNode answer = result.json();
    assertThat(answer.get("warnings")).extracting(JsonNode::asText).isEqualTo(remarks.warnings());
    assertThat(answer.get("notes")).extracting(JsonNode::asText).isEqualTo(remarks.notes());
    assertThat(result.err().lines().filter(text -> text.startsWith("warning: ")))
        .hasSameSizeAs(remarks.warnings());
    if (!python.isMissingNode()) {
      JsonNode same = python.path(line.replace(BALL, " BALL").replace(STUDY.toString(), "STUDY"));
      assertThat(anyFile(same.get("answer"))).as(line).isEqualTo(anyFile(answer));
      assertThat(same.get("warnings")).extracting(JsonNode::asText).isEqualTo(remarks.warnings());
    }
    return answer;
  }

  private static void assertSame(JsonNode printed, Value value) {
    assertNumber(printed.get("value"), value);
    if (value instanceof Value.Estimated estimate) {
      assertThat(printed.at("/interval/0").asDouble(Double.NEGATIVE_INFINITY))
          .isEqualTo(estimate.low());
      assertThat(printed.at("/interval/1").asDouble(Double.POSITIVE_INFINITY))
          .isEqualTo(estimate.high());
    } else if (value instanceof Value.Unknown unknown) {
      assertThat(printed.get("unknown").asText()).isEqualTo(unknown.reason());
    }
  }

  private static void assertNumber(JsonNode printed, Value value) {
    assertThat(printed.isNull() ? OptionalDouble.empty() : OptionalDouble.of(printed.asDouble()))
        .isEqualTo(value.number());
  }

  private static MeasureResult measureBoth(String line, MeasureRequest request) throws IOException {
    MeasureResult found = Workflow.measure(request.most(1), Progress.SILENT);
    JsonNode answer = ask("measure " + line + " --times last", found.remarks());
    assertThat(answer.get("quantities")).hasSize(found.quantities().size());
    for (Quantity quantity : found.quantities().keySet()) {
      Value value = found.last(quantity);
      assertNumber(answer.get("quantities").get(quantity.toString()).get(0), value);
      if (!(value instanceof Value.Measured)) {
        assertSame(answer.get("last").get(quantity.toString()), value);
      }
    }
    found
        .fromRuns()
        .forEach(
            (name, each) -> assertSame(answer.get("fromRuns").get(name.toString()), each.value()));
    return found;
  }

  @Test
  void fitting() throws IOException {
    JsonNode report = Cli.succeed(folder, "inspect cli.odm --json").json();
    assertThat(report.at("/study/error").asDouble())
        .isPositive()
        .isEqualTo(
            Cli.succeed(folder, "inspect java.odm --json").json().at("/study/error").asDouble());
    assertThat(report.get("warnings"))
        .extracting(JsonNode::asText)
        .isEqualTo(fitted.remarks().warnings());
    assumeFalse(python.isMissingNode());
    assertThat(python.at("/fit/answer/study")).isEqualTo(report.get("study"));
    assertThat(python.at("/fit/warnings")).isEqualTo(report.get("warnings"));
  }

  @Test
  void arraysOfDesigns() {
    DesignTable table = DesignTable.of(model, fitted.model(), null);
    Map<String, double[]> designs =
        Map.of(
            "speed",
            new double[] {925, 1400},
            "diameter",
            new double[] {0.003, 0.003},
            "thickness",
            new double[] {0.003, 0.003});
    DesignTable.Column<Value> speeds = table.predict("body1.residualSpeed", designs, true, false);
    assertThat(speeds.values().get(0))
        .isEqualTo(
            Workflow.measure(
                    MeasureRequest.of(model).design(ball().set("speed", 925)).most(1),
                    Progress.SILENT)
                .fromRuns()
                .get(Quantity.of("body1.residualSpeed"))
                .value());
    assertThat(speeds.remarks().warnings()).anyMatch(text -> text.startsWith("speed goes outside"));
    double limit =
        Workflow.limit(
                LimitRequest.of(model, "body1.perforated", "speed").scope(ball()), Progress.SILENT)
            .points()
            .get(0)
            .value()
            .number()
            .orElseThrow();
    Map<String, double[]> atLimit = new HashMap<>(designs);
    atLimit.put("speed", new double[] {limit, limit});
    assertThat(table.chance("body1.perforated", atLimit, false).values().get(0))
        .isCloseTo(0.5, within(0.01));

    assumeFalse(python.isMissingNode());
    for (int d = 0; d < 2; d++) {
      assertSame(python.at("/predict/answer/" + d), speeds.values().get(d));
    }
    assertThat(python.at("/predict/warnings"))
        .extracting(JsonNode::asText)
        .isEqualTo(speeds.remarks().warnings());
    assertThat(python.at("/chance/answer"))
        .extracting(JsonNode::asDouble)
        .isEqualTo(table.chance("body1.perforated", designs, false).values());
  }

  @Test
  void measuringFiles() throws IOException {
    MeasureResult found = measureBoth("EXAMPLE", MeasureRequest.of(Cli.EXAMPLE));
    assertThat(found.last(Quantity.of("total.mass"))).isInstanceOf(Value.Measured.class);
  }

  @Test
  void measuringADesignNearItsLimit() throws IOException {
    MeasureResult found =
        measureBoth(
            "cli.odm --param speed=925" + BALL,
            MeasureRequest.of(model).design(ball().set("speed", 925)));
    assertThat(found.remarks().warnings()).isNotEmpty();
    assertThat(found.last(Quantity.of("body1.residualSpeed"))).isInstanceOf(Value.Estimated.class);
  }

  @ParameterizedTest
  @CsvSource({"500, 1300, true", "500, 600, false"})
  void limit(double low, double high, boolean found) throws IOException {
    LimitResult limit =
        Workflow.limit(
            LimitRequest.of(model, "body1.perforated", "speed")
                .scope(Scope.all().set("diameter", 0.003).range("speed", low, high)),
            Progress.SILENT);
    JsonNode answer =
        ask(
            "limit cli.odm --fails body1.perforated --find speed --param diameter=0.003 --range speed=%s:%s"
                .formatted(low, high),
            limit.remarks());
    assertThat(limit.remarks().warnings()).anyMatch(text -> text.contains("thickness is held"));
    assertThat(limit.points().get(0).value().number().isPresent()).isEqualTo(found);
    assertSame(answer.at("/points/0"), limit.points().get(0).value());
  }

  @Test
  void optimize() throws IOException {
    var aim = new Aim("thickness", false, List.of("body1.perforated=0"));
    OptimizeResult best =
        Workflow.optimize(
            OptimizeRequest.of(model, aim)
                .scope(Scope.all().set("diameter", 0.003).set("speed", 950)),
            Progress.SILENT);
    JsonNode answer =
        ask(
            "optimize cli.odm --minimize thickness --limit body1.perforated=0 --param diameter=0.003 --param speed=950",
            best.remarks());
    assertThat(answer.at("/params/thickness").asDouble())
        .isEqualTo(best.best().params().get("thickness"));
    assertThat(best.best().quantities())
        .isNotEmpty()
        .allSatisfy(
            (name, each) ->
                assertSame(answer.get("quantities").get(name.toString()), each.value()));
  }

  @Test
  void aDesignAgainstThreats() throws IOException {
    var aim = new Aim("thickness", false, List.of("body1.perforated=0"));
    Scope scope = Scope.all().set("diameter", 0.003).against("speed", 700, 950);
    String line =
        " cli.odm --minimize thickness --limit body1.perforated=0 --param diameter=0.003 --against speed=700:950";
    OptimizeResult best =
        Workflow.optimize(OptimizeRequest.of(model, aim).scope(scope), Progress.SILENT);
    JsonNode answer = ask("optimize" + line, best.remarks());
    assertThat(answer.at("/params/thickness").asDouble())
        .isEqualTo(best.best().params().get("thickness"));
    assertThat(answer.at("/worstThreat/speed").asDouble())
        .isEqualTo(best.limits().get(0).worstThreat().get("speed"))
        .isEqualTo(950);

    SuggestResult next =
        Workflow.suggest(SuggestRequest.of(model, scope).aim(aim), Progress.SILENT);
    assertThat(ask("suggest" + line, next.remarks()).get("runs").findValues("speed"))
        .extracting(JsonNode::asDouble)
        .isEqualTo(next.runs().stream().map(run -> run.params().get("speed")).toList());
  }

  @Test
  void aSurfaceFromTheStudysTableIsThatOfItsModel() throws IOException {
    LimitResult surface =
        Workflow.limit(
            LimitRequest.of(STUDY, "body1.perforated", "speed").over("thickness", "diameter"),
            Progress.SILENT);
    String line = " --fails body1.perforated --find speed --over thickness --over diameter";
    JsonNode points = ask("limit " + STUDY + line, surface.remarks()).get("points");
    assertThat(points)
        .hasSameSizeAs(surface.points())
        .isEqualTo(Cli.succeed(folder, "limit cli.odm --json" + line).json().get("points"));
    assertSame(points.get(7), surface.points().get(7).value());
  }

  @Test
  void suggest() throws IOException {
    SuggestResult next =
        Workflow.suggest(
            SuggestRequest.of(model, ball()).fails("body1.perforated").count(2), Progress.SILENT);
    JsonNode answer =
        ask("suggest cli.odm --fails body1.perforated --count 2" + BALL, next.remarks());
    assertThat(answer.get("runs").findValues("speed"))
        .hasSize(2)
        .extracting(JsonNode::asDouble)
        .isEqualTo(next.runs().stream().map(run -> run.params().get("speed")).toList());
  }

  @Test
  void everyWayPredictsOneDesign() throws IOException {
    Workflow.predict(
        FramesRequest.of(model, folder.resolve("byJava")).design(ball().set("speed", 1000)),
        Progress.SILENT);
    Cli.succeed(folder, "forecast cli.odm --out byCli --param speed=1000" + BALL);
    Quantity speed = Quantity.of("body2.speed");
    double direct =
        measureBoth(
                "cli.odm --param speed=1000" + BALL,
                MeasureRequest.of(model).design(ball().set("speed", 1000)))
            .last(speed)
            .number()
            .orElseThrow();
    for (String series : List.of("byJava", "byCli")) {
      assertThat(
              Workflow.measure(MeasureRequest.of(folder.resolve(series)).most(1), Progress.SILENT)
                  .last(speed)
                  .number()
                  .orElseThrow())
          .isCloseTo(direct, withinPercentage(1e-3));
    }
    Model fitted = Model.read(model);
    Design design =
        Study.of(fitted)
            .orElseThrow()
            .predict(DesignPoint.of(fitted.parameters(), 1000, 0.003, 0.003), null);
    try (ParticleRun written =
        ParticleRun.open(folder.resolve("byCli").toString(), ReadOptions.defaults())) {
      int last = written.frames() - 1;
      assertThat(design.at(written.times()[last]).values().get(1))
          .containsExactly(
              written.read(last, List.of("velocity")).field("velocity"), within(0.01f));
    }
  }

  @Test
  void badInputHasOneMessage() {
    Cli result = Cli.run(folder, "limit cli.odm --fails body1.perforated --find colour");
    assertThatThrownBy(
            () ->
                Workflow.limit(
                    LimitRequest.of(model, "body1.perforated", "colour"), Progress.SILENT))
        .isInstanceOf(DataException.class)
        .satisfies(e -> assertThat(result.err()).contains(e.getMessage()));
    assumeFalse(python.isMissingNode());
    assertThat(result.err()).endsWith("onlydense: " + python.at("/refused/answer").asText() + "\n");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 3, 12})
  void aCancelledJobLeavesNoFile(int after, @TempDir Path out) throws IOException {
    var impatient =
        new Progress() {
          private final AtomicInteger reports = new AtomicInteger();

          @Override
          public void update(String stage, double fraction) {
            reports.incrementAndGet();
          }

          @Override
          public void note(String message) {}

          @Override
          public void warn(String message) {}

          @Override
          public boolean isCancelled() {
            return reports.get() >= after;
          }
        };
    assertThatThrownBy(
            () ->
                Workflow.predict(
                    FramesRequest.of(model, out.resolve("design"))
                        .design(ball().set("speed", 1000)),
                    impatient))
        .isInstanceOf(CancellationException.class);
    assertThatThrownBy(
            () -> Workflow.fit(FitRequest.of(Cli.EXAMPLE, out.resolve("m.odm")), impatient))
        .isInstanceOf(CancellationException.class);
    try (Stream<Path> files = Files.walk(out)) {
      assertThat(files.filter(Files::isRegularFile)).isEmpty();
    }
  }
}
