package org.onlydense.plugin.measure;

import java.lang.ref.SoftReference;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onlydense.plugin.cli.UsageException;
import org.onlydense.plugin.model.Parameters;
import org.onlydense.rom.Attachments;
import org.onlydense.rom.Model;
import org.onlydense.rom.Study;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.design.Goal;
import org.onlydense.rom.design.Ranges;
import org.onlydense.rom.design.Regression;
import org.onlydense.rom.design.Response;
import org.onlydense.rom.design.Surrogate;
import org.onlydense.rom.limit.Boundary;
import org.onlydense.rom.limit.Hurdle;
import org.onlydense.rom.limit.Kinked;
import org.onlydense.rom.limit.Shots;
import org.onlydense.rom.measure.Outcome;
import org.onlydense.rom.measure.Quantities;

/** A study's measured quantities at one time, each regressed on the parameters when first used. */
public final class StudyQuantities {
  /** The ends of every interval that is shown, which hold 90% between them. */
  public static final double LOW = 0.05;

  public static final double HIGH = 0.95;

  private static final Pattern SIGNED = Pattern.compile(".*\\.([xyz]|mean|min|max)");

  private static SoftReference<@Nullable StudyQuantities> latest = new SoftReference<>(null);

  private final Model model;
  private final List<String> parameters;
  private final List<DesignPoint> designs;
  private final double start;
  private final BitSet cutShort;
  private final StoredQuantities measured;
  private final @Nullable Double time;

  private final Map<String, Regression> regressions = new HashMap<>();

  /**
   * By the runs that they know and those that fail, so that all quantities of one change agree on
   * where it is.
   */
  private final Map<List<Integer>, Boundary> boundaries = new HashMap<>();

  /**
   * Takes the quantities at a time of the {@linkplain Study#start study's clock} or, for null, at
   * each run's own end.
   */
  public StudyQuantities(Model model, StoredQuantities measured, @Nullable Double time) {
    Attachments.require(measured.runs().size() == model.runs().size(), "list of measured runs");
    this.model = model;
    parameters = model.parameters();
    designs = model.designs();
    start = Study.start(model);
    cutShort = Study.of(model).map(Study::cutShort).orElseGet(BitSet::new);
    this.measured = measured;
    this.time = time;
  }

  /**
   * Returns a study's quantities at each run's end. They are kept for the last model asked about,
   * since a slider asks often.
   */
  public static synchronized Optional<StudyQuantities> atEnd(Model model) {
    StudyQuantities study = latest.get();
    if (study == null || !study.model.equals(model)) {
      study =
          StoredQuantities.of(model)
              .map(stored -> new StudyQuantities(model, stored, null))
              .orElse(null);
      latest = new SoftReference<>(study);
    }
    return Optional.ofNullable(study);
  }

  public List<String> parameters() {
    return parameters;
  }

  public Parameters named() {
    return Parameters.of(model);
  }

  public Ranges ranges() {
    return named().ranges(designs);
  }

  /** Returns the time of the quantities; NaN if that is the end, and the runs' ends differ. */
  public double time() {
    if (time != null) {
      return time;
    }
    var ends = ends().summaryStatistics();
    // Solvers stop within a step of the time they are given.
    boolean alike = ends.getMax() - ends.getMin() <= 1e-3 * Math.abs(ends.getMax());
    return alike ? ends.getMax() : Double.NaN;
  }

  DoubleStream ends() {
    return IntStream.range(0, measured.runs().size())
        .filter(run -> !cutShort.get(run))
        .mapToDouble(run -> measured.runs().get(run).end() - lead(run));
  }

  /** Returns how far a run's own clock is ahead of the study's. */
  double lead(int run) {
    return measured.runs().get(run).times()[0] - start;
  }

  /** Returns the quantities that sum a run up, as far as they can be regressed. */
  public List<String> headlines() {
    return MeasurementText.headlines(measured.runs().get(0)).stream()
        .filter(name -> runsWith(name).length >= Surrogate.LEAST_RUNS)
        .toList();
  }

  /** Reads a name, or a weighted sum of names. */
  Sum sum(String text) {
    return Sum.parse(text, Stream.concat(parameters.stream(), known().stream()).toList());
  }

  private Set<String> known() {
    return measured.runs().get(0).values().keySet();
  }

  /** Returns a parameter, a quantity, or a weighted sum of them. */
  public Response response(String text) {
    Sum sum = sum(text);
    List<Response> terms =
        sum.weights().keySet().stream()
            .map(
                name ->
                    parameters.contains(name)
                        ? Response.parameter(parameters.indexOf(name), ranges())
                        : regression(name))
            .toList();
    return sum.name().isPresent()
        ? terms.get(0)
        : Response.sum(
            terms, sum.weights().values().stream().mapToDouble(weight -> weight).toArray());
  }

  public Regression regression(String name) {
    // One fit may ask for another, which computeIfAbsent does not allow.
    Regression known = regressions.get(name);
    if (known == null) {
      known = fit(name);
      regressions.put(name, known);
    }
    return known;
  }

  /**
   * Returns what the runs say of a condition on one quantity, with the chances that {@code
   * optimize} has.
   */
  public Failure failure(Condition condition) {
    String name = condition.name();
    Regression regression = regression(name);
    Goal.Limit limit = condition.in(this);
    int[] runs = runsWith(name);
    boolean atZero =
        regression instanceof Hurdle
            && !condition.holds(0)
            && IntStream.of(runs)
                .allMatch(run -> condition.holds(value(run, name)) == (value(run, name) > 0));
    Boundary boundary =
        atZero
            ? ((Hurdle) regression).boundary()
            : boundary(
                runs,
                run -> condition.holds(value(run, name)),
                run -> condition.excess(value(run, name)));
    return new Failure(
        boundary,
        limit::probability,
        shot -> limit.probability(regression.leftOut(shot)),
        warnings(List.of(name)));
  }

  /** Returns the walls that some runs perforate and some do not. */
  public List<String> contested() {
    return walls()
        .filter(
            body ->
                IntStream.of(runsWith(body + Outcome.PERFORATED))
                            .mapToDouble(run -> value(run, body + Outcome.PERFORATED))
                            .distinct()
                            .count()
                        > 1
                    && runsWith(body + Outcome.PERFORATED).length >= Surrogate.LEAST_RUNS)
        .toList();
  }

  boolean hasOutcomes() {
    return walls().findAny().isPresent();
  }

  private Stream<String> walls() {
    return known().stream()
        .filter(name -> Outcome.isNamed(name) && name.endsWith(Outcome.SETTLED))
        .map(StudyQuantities::owner);
  }

  static String owner(String name) {
    return name.split("\\.", -1)[0];
  }

  /** Returns the runs, counted from 0, in which a quantity has a value. */
  public int[] runsWith(String name) {
    return IntStream.range(0, measured.runs().size())
        .filter(run -> Double.isFinite(value(run, name)))
        .toArray();
  }

  /** Returns a quantity of a run, or NaN if it has none that can be relied on. */
  public double value(int run, String name) {
    double value = measured(run, name);
    // A run that died has no end, but a wall that it had perforated stays so.
    if (time == null
        && cutShort.get(run)
        && !(value == 1 && (name.endsWith(Outcome.PERFORATED) || name.endsWith(Outcome.FAILED)))) {
      return Double.NaN;
    }
    // Between a frame before the change and one after it, the safe reading is that it has come.
    return isUnsettled(run, name)
        ? Double.NaN
        : name.endsWith(Outcome.PERFORATED) || name.endsWith(Outcome.FAILED)
            ? Math.ceil(value)
            : value;
  }

  /** Nothing has got through yet, but it still may. */
  boolean isUnsettled(int run, String name) {
    Stream<String> deciding =
        isOfPlane(name) && time == null
            ? walls()
            : Outcome.isNamed(name) && !name.endsWith(Outcome.SETTLED)
                ? Stream.of(owner(name))
                : Stream.empty();
    return (measured(run, name) == 0 || name.endsWith(Outcome.CRATER_DEPTH))
        && deciding.anyMatch(
            body ->
                measured(run, body + Outcome.SETTLED) < 1
                    && measured(run, body + Outcome.PERFORATED) == 0);
  }

  private double measured(int run, String name) {
    Quantities quantities =
        (isOfPlane(name) && !measured.crossings().isEmpty()
                ? measured.crossings()
                : measured.runs())
            .get(run);
    return time == null ? quantities.last(name) : quantities.at(name, time + lead(run));
  }

  static boolean isOfPlane(String name) {
    return name.startsWith("plane");
  }

  private Regression fit(String name) {
    Set<String> known = known();
    if (!known.contains(name)) {
      throw new UsageException(doubts().unknown(name, known));
    }
    int[] runs = runsWith(name);
    if (runs.length < Surrogate.LEAST_RUNS) {
      throw new UsageException(
          "%s, and predicting it takes %d"
              .formatted(doubts().availability(name), Surrogate.LEAST_RUNS));
    }
    double[] values = IntStream.of(runs).mapToDouble(run -> value(run, name)).toArray();
    if (!isOneSided(name, values)) {
      return smooth(name, runs, values);
    }
    IntPredicate beyond = run -> value(run, name) > 0;
    // A wall's residual speed grades every quantity that changes just where it is perforated.
    String grade =
        walls()
            .filter(
                body ->
                    IntStream.of(runs)
                        .allMatch(
                            run -> beyond.test(run) == (value(run, body + Outcome.PERFORATED) > 0)))
            .min(Comparator.comparing(body -> !body.equals(owner(name))))
            .map(body -> body + Outcome.RESIDUAL_SPEED)
            .orElse(name);
    List<Integer> key =
        Stream.concat(
                Stream.of(List.copyOf(known).indexOf(grade)),
                IntStream.of(runs).mapToObj(run -> beyond.test(run) ? run : ~run))
            .toList();
    return new Hurdle(
        boundaries.computeIfAbsent(key, unused -> boundary(runs, beyond, run -> value(run, grade))),
        values);
  }

  /**
   * Where runs lie on both sides of a limit, the residual speed tells the regression where to turn.
   */
  private Regression smooth(String name, int[] runs, double[] values) {
    for (String wall : Outcome.isNamed(name) ? List.<String>of() : contested()) {
      String speed = wall + Outcome.RESIDUAL_SPEED;
      int[] graded = runsWith(speed);
      if (graded.length >= Surrogate.LEAST_RUNS
          && IntStream.of(graded).allMatch(run -> Arrays.binarySearch(runs, run) >= 0)
          && regression(speed) instanceof Hurdle residual
          && residual.boundary().isGraded()) {
        return new Kinked(
            residual,
            matrix(runs),
            IntStream.of(runs).map(run -> Arrays.binarySearch(graded, run)).toArray(),
            values,
            isSigned(name));
      }
    }
    return Surrogate.fit(matrix(runs), values, isSigned(name));
  }

  private boolean isOneSided(String name, double[] values) {
    if (Outcome.isNamed(name)) {
      boolean changes = Arrays.stream(values).anyMatch(value -> value == 0);
      return name.endsWith(Outcome.PERFORATED)
          || name.endsWith(Outcome.FAILED)
          || (changes && !name.endsWith(Outcome.CRATER_DEPTH));
    }
    long zeros = Arrays.stream(values).filter(value -> value == 0).count();
    // Elsewhere a single zero is more likely the end of a range than a side of a limit.
    return zeros < values.length
        && Arrays.stream(values).allMatch(value -> value >= 0)
        && (isOfPlane(name) ? zeros > 0 : zeros > 1 && !isSigned(name));
  }

  private double[][] matrix(int[] runs) {
    return DesignPoint.matrix(IntStream.of(runs).mapToObj(designs::get).toList());
  }

  private Boundary boundary(int[] runs, IntPredicate fails, IntToDoubleFunction residual) {
    boolean[] outcomes = new boolean[runs.length];
    IntStream.range(0, runs.length).forEach(k -> outcomes[k] = fails.test(runs[k]));
    return Boundary.fit(
        new Shots(
            parameters,
            matrix(runs),
            outcomes,
            IntStream.of(runs).mapToDouble(residual).toArray()));
  }

  /** A vector field is summed up by its length, which is never negative. */
  private boolean isSigned(String name) {
    return SIGNED.matcher(name).matches()
        && model.fields().stream()
            .filter(field -> field.components() > 1)
            .noneMatch(
                field ->
                    name.matches("\\w+\\." + Pattern.quote(field.name()) + "\\.(mean|min|max)"));
  }

  /** Returns the reasons not to trust an answer on some quantities. */
  public List<String> warnings(List<String> names) {
    return doubts().warnings(names);
  }

  private QuantityDoubts doubts() {
    return new QuantityDoubts(this, model, measured, time);
  }
}
