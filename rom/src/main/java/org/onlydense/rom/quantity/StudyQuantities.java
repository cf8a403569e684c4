package org.onlydense.rom.quantity;

import static org.onlydense.rom.measure.Quantity.Aspect.COUNT;
import static org.onlydense.rom.measure.Quantity.Aspect.CRATER_DEPTH;
import static org.onlydense.rom.measure.Quantity.Aspect.MOMENTUM;
import static org.onlydense.rom.measure.Quantity.Aspect.PARTICLES;
import static org.onlydense.rom.measure.Quantity.Aspect.PERFORATED;
import static org.onlydense.rom.measure.Quantity.Aspect.RESIDUAL_SPEED;
import static org.onlydense.rom.measure.Quantity.Aspect.SETTLED;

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
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.archive.Section;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.design.Regression;
import org.onlydense.rom.design.Response;
import org.onlydense.rom.design.Surrogate;
import org.onlydense.rom.limit.Boundary;
import org.onlydense.rom.limit.Hurdle;
import org.onlydense.rom.limit.Kinked;
import org.onlydense.rom.limit.Shots;
import org.onlydense.rom.measure.MeasuredRuns;
import org.onlydense.rom.measure.Quantities;
import org.onlydense.rom.measure.Quantity;
import org.onlydense.rom.measure.Quantity.Kind;
import org.onlydense.rom.measure.Quantity.Owner;
import org.onlydense.rom.regression.GaussianProcess;

/** A study's measured quantities at one time, each regressed on the parameters when first used. */
public final class StudyQuantities {
  private final MeasuredRuns measured;
  private final List<DesignPoint> designs;
  private final List<Field> fields;
  private final double start;
  private final BitSet cutShort;
  private final @Nullable Double time;
  private final List<Owner> walls;
  private final Map<Quantity, Regression> regressions = new HashMap<>();

  /** So that all quantities of one change agree on where it is. */
  private final Map<Change, Boundary> boundaries = new HashMap<>();

  /** The runs that are known, those of them that fail, and what says by how much. */
  private record Change(List<Integer> runs, List<Integer> failing, Quantity grade) {}

  /**
   * Takes the quantities at a time of the study's clock or, for null, at each run's own end.
   *
   * @param start the time of that clock at which every run starts
   */
  public StudyQuantities(
      MeasuredRuns measured,
      List<DesignPoint> designs,
      List<Field> fields,
      double start,
      BitSet cutShort,
      @Nullable Double time) {
    Section.require(measured.runs().size() == designs.size(), "list of measured runs");
    this.measured = measured;
    this.designs = designs;
    this.fields = fields;
    this.start = start;
    this.cutShort = cutShort;
    this.time = time;
    walls = findWalls();
  }

  /** Returns the quantities at a time of the study's clock. */
  public StudyQuantities at(double other) {
    return new StudyQuantities(measured, designs, fields, start, cutShort, other);
  }

  public MeasuredRuns measured() {
    return measured;
  }

  public List<DesignPoint> designs() {
    return designs;
  }

  /** Tells whether each run is taken at its own end. */
  public boolean isAtEnd() {
    return time == null;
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

  /** Returns the times at which the whole runs end. */
  public DoubleStream ends() {
    return IntStream.range(0, designs.size())
        .filter(run -> !cutShort.get(run))
        .mapToDouble(run -> measured.runs().get(run).end() - lead(run));
  }

  /** Returns how far a run's own clock is ahead of the study's. */
  public double lead(int run) {
    return measured.runs().get(run).times()[0] - start;
  }

  public Set<Quantity> known() {
    return measured.runs().get(0).values().keySet();
  }

  /** Returns the quantities that sum a run up, as far as they can be regressed. */
  public List<Quantity> headlines() {
    return measured.runs().get(0).headlines().stream().filter(this::isPredictable).toList();
  }

  public boolean isPredictable(Quantity quantity) {
    return runsWith(quantity).length >= Surrogate.LEAST_RUNS;
  }

  /** Returns the regression of a quantity that {@link #isPredictable}. */
  public synchronized Regression regression(Quantity quantity) {
    // One fit may ask for another, which computeIfAbsent does not allow.
    Regression known = regressions.get(quantity);
    if (known == null) {
      known = fit(quantity);
      regressions.put(quantity, known);
    }
    return known;
  }

  /** Returns the regression of a quantity, with the chance that a design has no value of it. */
  public Response response(Quantity quantity) {
    Regression regression = regression(quantity);
    return absence(quantity).map(regression::unless).orElse(regression);
  }

  /**
   * Returns one process for some quantities, whose variance tells where the runs say least of them.
   */
  public GaussianProcess process(List<Quantity> quantities) {
    double[][] outputs = new double[designs.size()][quantities.size() + 1];
    for (int q = 0; q < quantities.size(); q++) {
      Regression regression = regression(quantities.get(q));
      for (int run = 0; run < outputs.length; run++) {
        double value = value(run, quantities.get(q));
        outputs[run][q] =
            (Double.isFinite(value)
                    ? value
                    : regression.at(designs.get(run).coordinates()).median())
                / regression.scale();
      }
    }
    return GaussianProcess.fit(designs, outputs);
  }

  /** Returns the limit beyond which a quantity has no value, if some runs lie there. */
  public synchronized Optional<Boundary> absence(Quantity quantity) {
    int[] runs = runsKnowing(quantity);
    List<Integer> lacking =
        IntStream.of(runs).filter(run -> Double.isNaN(value(run, quantity))).boxed().toList();
    if (lacking.isEmpty()) {
      return Optional.empty();
    }
    if (quantity.is(CRATER_DEPTH)
        && regression(quantity.owner().its(PERFORATED)) instanceof Hurdle perforated) {
      return Optional.of(perforated.boundary());
    }
    return Optional.of(
        boundaries.computeIfAbsent(
            new Change(IntStream.of(runs).boxed().toList(), lacking, quantity),
            unused -> boundary(runs, lacking::contains, run -> 0)));
  }

  /**
   * Returns the runs that have a value of a quantity or are known to have none, as a perforated
   * wall has no crater and an eroded body no speed.
   */
  public int[] runsKnowing(Quantity quantity) {
    IntPredicate measurable =
        run ->
            !isUnsettled(run, quantity)
                && Double.isFinite(
                    value(
                        run,
                        quantity
                            .owner()
                            .its(
                                switch (quantity.owner().kind()) {
                                  case TOTAL, BODY, PLANE, GAUGE -> PARTICLES;
                                  case FRAGMENTS -> COUNT;
                                  case LOAD -> MOMENTUM;
                                })));
    IntPredicate lacks =
        quantity.is(CRATER_DEPTH)
            ? run -> value(run, quantity.owner().its(PERFORATED)) > 0
            : quantity.isOutcome() ? run -> false : measurable;
    return IntStream.range(0, designs.size())
        .filter(run -> Double.isFinite(value(run, quantity)) || lacks.test(run))
        .toArray();
  }

  /** Returns the walls that some runs perforate and some do not. */
  public List<Owner> contested() {
    return walls().stream()
        .filter(wall -> isPredictable(wall.its(PERFORATED)))
        .filter(wall -> Arrays.stream(values(wall.its(PERFORATED))).distinct().count() > 1)
        .toList();
  }

  /** Returns the bodies that have outcomes. */
  public List<Owner> walls() {
    return walls;
  }

  private List<Owner> findWalls() {
    return measured.runs().stream()
        .flatMap(run -> run.walls().stream())
        .distinct()
        .filter(wall -> known().contains(wall.its(SETTLED)))
        .toList();
  }

  /** Returns the runs, counted from 0, in which a quantity has a value. */
  public int[] runsWith(Quantity quantity) {
    return IntStream.range(0, designs.size())
        .filter(run -> Double.isFinite(value(run, quantity)))
        .toArray();
  }

  /** Returns a quantity in the {@link #runsWith} it. */
  public double[] values(Quantity quantity) {
    return IntStream.of(runsWith(quantity)).mapToDouble(run -> value(run, quantity)).toArray();
  }

  /** Returns a quantity of a run, or NaN if it has none that can be relied on. */
  public double value(int run, Quantity quantity) {
    double value = raw(run, quantity);
    // A run that died has no end, but a wall that it had perforated stays so.
    if ((time == null && cutShort.get(run) && !(value == 1 && quantity.isYesOrNo()))
        || isUnsettled(run, quantity)) {
      return Double.NaN;
    }
    // Between a frame before the change and one after it, the safe reading is that it has come.
    return quantity.isYesOrNo() ? Math.ceil(value) : value;
  }

  /** Tells whether nothing has got through yet, but it still may. */
  public boolean isUnsettled(int run, Quantity quantity) {
    List<Owner> deciding =
        quantity.isOf(Kind.PLANE) && time == null
            ? walls()
            : quantity.isOutcome() && !quantity.is(SETTLED) ? List.of(quantity.owner()) : List.of();
    return (!(Math.abs(raw(run, quantity)) > 0) || quantity.is(CRATER_DEPTH))
        && (coming(run, quantity) > 0
            || deciding.stream().anyMatch(wall -> raw(run, wall.its(SETTLED)) < 1));
  }

  /**
   * Returns what is still on its way to a plane at a run's end, which will add to one of the
   * plane's quantities.
   */
  public double coming(int run, Quantity quantity) {
    return quantity
        .coming()
        .filter(known()::contains)
        .filter(any -> time == null)
        .map(measured.runs().get(run)::last)
        .orElse(0.0);
  }

  private double raw(int run, Quantity quantity) {
    boolean everyFrame =
        quantity.isOf(Kind.PLANE)
            && measured.crossings().stream().anyMatch(own -> own.values().containsKey(quantity));
    Quantities quantities = (everyFrame ? measured.crossings() : measured.runs()).get(run);
    return time == null ? quantities.last(quantity) : quantities.at(quantity, time + lead(run));
  }

  private Regression fit(Quantity quantity) {
    int[] runs = runsWith(quantity);
    double[] values = values(quantity);
    if (!isOneSided(quantity, values)) {
      return smooth(quantity, runs, values);
    }
    IntPredicate beyond = run -> value(run, quantity) > 0;
    // A wall's residual speed grades every quantity that changes just where it is perforated.
    Quantity grade =
        walls().stream()
            .filter(
                wall ->
                    IntStream.of(runs)
                        .allMatch(
                            run -> beyond.test(run) == (value(run, wall.its(PERFORATED)) > 0)))
            .min(Comparator.comparing(wall -> !wall.equals(quantity.owner())))
            .map(wall -> wall.its(RESIDUAL_SPEED))
            .orElse(quantity);
    var change =
        new Change(
            IntStream.of(runs).boxed().toList(),
            IntStream.of(runs).filter(beyond).boxed().toList(),
            grade);
    return new Hurdle(
        boundaries.computeIfAbsent(
            change, unused -> boundary(runs, beyond, run -> value(run, grade))),
        values);
  }

  /**
   * Where runs lie on both sides of a limit, the residual speed tells the regression where to turn.
   */
  private Regression smooth(Quantity quantity, int[] runs, double[] values) {
    for (Owner wall : quantity.isOutcome() ? List.<Owner>of() : contested()) {
      int[] graded = runsWith(wall.its(RESIDUAL_SPEED));
      if (graded.length >= Surrogate.LEAST_RUNS
          && IntStream.of(graded).allMatch(run -> Arrays.binarySearch(runs, run) >= 0)
          && regression(wall.its(RESIDUAL_SPEED)) instanceof Hurdle residual
          && residual.boundary().isGraded()) {
        int[] shots = IntStream.of(runs).map(run -> Arrays.binarySearch(graded, run)).toArray();
        return new Kinked(residual, matrix(runs), shots, values, quantity.isSigned(fields));
      }
    }
    return Surrogate.fit(matrix(runs), values, quantity.isSigned(fields));
  }

  private boolean isOneSided(Quantity quantity, double[] values) {
    long zeros = Arrays.stream(values).filter(value -> value == 0).count();
    if (quantity.isOutcome()) {
      return quantity.isYesOrNo() || (zeros > 0 && !quantity.is(CRATER_DEPTH));
    }
    // Elsewhere a single zero is more likely the end of a range than a side of a limit.
    return zeros < values.length
        && Arrays.stream(values).allMatch(value -> value >= 0)
        && (quantity.isOf(Kind.PLANE) ? zeros > 0 : zeros > 1 && !quantity.isSigned(fields));
  }

  private double[][] matrix(int[] runs) {
    return DesignPoint.matrix(IntStream.of(runs).mapToObj(designs::get).toList());
  }

  /** Fits the limit between those of some runs that fail and the others. */
  public Boundary boundary(int[] runs, IntPredicate fails, IntToDoubleFunction residual) {
    boolean[] outcomes = new boolean[runs.length];
    IntStream.range(0, runs.length).forEach(k -> outcomes[k] = fails.test(runs[k]));
    return Boundary.fit(
        new Shots(
            designs.get(0).names(),
            matrix(runs),
            outcomes,
            IntStream.of(runs).mapToDouble(residual).toArray()));
  }
}
