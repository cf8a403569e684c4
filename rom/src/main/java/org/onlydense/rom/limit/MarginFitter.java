package org.onlydense.rom.limit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.rom.math.Bobyqa;
import org.onlydense.rom.math.Loops;
import org.onlydense.rom.math.Matrices;
import org.onlydense.rom.math.Normal;
import org.onlydense.rom.math.Vectors;

/**
 * Chooses the form and the use of the residuals, and then draws hyperparameters from their
 * posterior: with a few shots the likeliest alone would give intervals that are too narrow.
 */
final class MarginFitter {
  /**
   * Means and deviations of the normal priors, in the order that {@link Prior} takes its
   * logarithms.
   */
  private static final double[] MEANS = {
    Math.log(0.03), Math.log(0.15), Math.log(1.2), Math.log(1.5)
  };

  private static final double[] DEVIATIONS = {1.3, 1.2, 0.7, 0.7};

  private static final int DRAWS = 32;
  private static final int STEPS = 80;

  /** Steps between two draws, times the shots: a step costs more with more. */
  private static final int WORK = 2000;

  private static final double ACCEPTED = 0.234;

  /** Hyperparameters stay within this many deviations of their priors. */
  private static final double REACH = 4;

  /** More shots than this settle the hyperparameters, and drawing them would be slow. */
  private static final int MANY = 100;

  /** Searches and draws use only the first knots, which are spread widest. */
  private static final int SEARCH_KNOTS = 40;

  /** Residuals are used unless they make the left-out outcomes less likely by e to this. */
  private static final double MISLEADING = 2;

  /** Where one form is chosen, that which the names suggest has prior odds of e to this. */
  private static final double NAMED = 1.5;

  /**
   * The like against a limit that turns back along its own pivot: scatter is the commoner cause of
   * mixed outcomes.
   */
  private static final double TURNING = 2;

  /**
   * The fastest residual speed is between these shares of its impact speed; other residuals are no
   * speeds.
   */
  private static final double[] KEPT = {0.1, 1.2};

  private final Shots shots;
  private final Axes axes;
  private final double[][] points;
  private final Map<Form, double[][]> knots = new ConcurrentHashMap<>();

  /** Hyperparameters in deviations of their priors, and what they give. */
  private record Trial(Form form, double[] scores, Margin margin) {
    double posterior() {
      return margin.evidence - Vectors.dot(scores, scores) / 2;
    }

    double odds() {
      return posterior() - (form.turns() ? TURNING : 0);
    }
  }

  MarginFitter(Shots shots, Axes axes) {
    this.shots = shots;
    this.axes = axes;
    points = Stream.of(shots.designs()).map(axes::standard).toArray(double[][]::new);
  }

  List<Margin> fit() {
    List<Trial> bare = likeliest(forms(), List.of());
    Trial plain = best(bare).orElseThrow();
    List<Form> forms =
        graded(
                bare.stream()
                    .map(Trial::form)
                    .filter(form -> !form.turns() || form.isLike(plain.form)))
            .toList();
    List<Trial> trials = new ArrayList<>(likeliest(forms.stream(), List.of()));
    // Debris through a rear wall may be as fast just past the limit as far past it, and then
    // misleads.
    Predicate<Trial> helps =
        trial -> skill(trial.margin) > skill(plain.margin) - (isAlone(trial.form) ? 0 : MISLEADING);
    // A search from the priors' means may only have taken the bends of a limit for scatter.
    if (best(trials).filter(helps).isEmpty()) {
      trials.addAll(likeliest(forms.stream().filter(form -> !form.isBallistic()), bare));
    }
    Optional<Trial> graded = best(trials).filter(helps);
    if (shots.size() > MANY) {
      Trial best = graded.orElse(plain);
      return List.of(trial(best.form, best.scores, Integer.MAX_VALUE).margin);
    }
    return graded.map(trial -> draw(trial, DRAWS)).orElseGet(() -> draw(bare));
  }

  private List<Trial> likeliest(Stream<Form> forms, List<Trial> bare) {
    List<Form> distinct = new ArrayList<>();
    for (Form form : forms.toList()) {
      if (distinct.stream().noneMatch(form::isLike)) {
        distinct.add(form);
      }
    }
    return distinct.parallelStream().map(form -> likeliest(form, start(form, bare))).toList();
  }

  /** Returns the hyperparameters of a like form that uses no residuals, or else their means. */
  private double[] start(Form form, List<Trial> bare) {
    return bare.stream()
        .filter(trial -> trial.form.graded(form.speed()).isLike(form))
        .map(
            trial ->
                Arrays.stream(Arrays.copyOf(trial.scores, size(form)))
                    .map(score -> Math.max(1 - REACH, Math.min(REACH - 1, score)))
                    .toArray())
        .findFirst()
        .orElseGet(() -> new double[size(form)]);
  }

  private Optional<Trial> best(List<Trial> trials) {
    return trials.stream()
        .max(
            Comparator.comparingDouble(
                trial ->
                    trial.odds()
                        + (!trial.form.turns() && Arrays.equals(trial.form.straight(), axes.sizes())
                            ? NAMED
                            : 0)));
  }

  /**
   * Returns the form that the names suggest, those that are straight in their pivot alone, and
   * those that may turn everywhere.
   */
  private Stream<Form> forms() {
    int[] sizes = axes.sizes();
    // With many shots a form costs seconds, and its first trials are enough to choose the pivot.
    List<int[]> pivots =
        shots.size() > MANY
            ? List.of(axes.varied)
            : IntStream.of(axes.varied).mapToObj(pivot -> new int[] {pivot}).toList();
    return Stream.concat(
            Stream.of(pivoted(sizes, pivot -> sizes)),
            pivots.stream()
                .flatMap(
                    among ->
                        Stream.of(
                            pivoted(among, pivot -> new int[] {pivot}),
                            pivoted(among, pivot -> new int[0]))))
        .flatMap(Optional::stream);
  }

  private Optional<Form> pivoted(int[] pivots, IntFunction<int[]> straight) {
    return IntStream.of(pivots)
        .boxed()
        .flatMap(
            pivot ->
                Stream.of(1, -1).map(sign -> Form.of(axes, pivot, sign, straight.apply(pivot))))
        // Real shots scatter far more than simulated ones, and either must find its pivot.
        .flatMap(each -> Stream.of(start(each, 0, each.turns() ? 2 : 0), start(each, 2, 0)))
        .max(
            Comparator.comparingDouble(
                trial -> trial.posterior() + axes.favour(trial.form.pivot(), trial.form.sign())))
        .map(Trial::form);
  }

  /** Returns the forms that use the residuals, if there are some. */
  private Stream<Form> graded(Stream<Form> bare) {
    long grades =
        IntStream.range(0, shots.size())
            .filter(shots::isGraded)
            .mapToDouble(shot -> shots.residuals()[shot])
            .distinct()
            .count();
    if (grades < 2) {
      return Stream.empty();
    }
    int[] speeds = axes.speeds();
    int[] likely = IntStream.of(speeds).filter(this::isImpactSpeed).toArray();
    Stream<Form> ballistic =
        IntStream.of(likely)
            .mapToObj(speed -> Form.of(axes, speed, 1, new int[] {speed}).graded(speed));
    // With no shot that held, a free scale would put the limit anywhere.
    if (shots.failures() == shots.size() && likely.length > 0) {
      return ballistic;
    }
    int[] tried =
        IntStream.of(speeds).anyMatch(axes::isSpeed)
            ? speeds
            : IntStream.concat(IntStream.of(Form.NO_SPEED), IntStream.of(likely)).toArray();
    return Stream.concat(
        bare.flatMap(form -> IntStream.of(tried).mapToObj(form::graded))
            .map(form -> form.isBallistic() ? form.graded(Form.NO_SPEED) : form),
        ballistic);
  }

  /** Tells whether the curve of the residual speeds alone places the limit, since no shot held. */
  private boolean isAlone(Form form) {
    return form.isBallistic() && shots.failures() == shots.size();
  }

  private boolean isImpactSpeed(int parameter) {
    double kept =
        IntStream.range(0, shots.size())
            .filter(shots::isGraded)
            .mapToDouble(shot -> shots.residuals()[shot] / shots.designs()[shot][parameter])
            .max()
            .orElseThrow();
    return kept > KEPT[0] && kept < KEPT[1];
  }

  /** Returns the logarithm of the probability of each outcome, as the other shots give it. */
  private double skill(Margin margin) {
    return IntStream.range(0, shots.size())
        .mapToDouble(
            shot -> Normal.logBelow((shots.fails()[shot] ? 1 : -1) * margin.leftOut[shot].score()))
        .sum();
  }

  private Trial start(Form form, double scatter, double bend) {
    double[] scores = new double[size(form)];
    scores[0] = scatter;
    scores[1] = bend;
    return trial(form, scores);
  }

  private int size(Form form) {
    return Prior.LENGTHS
        + form.curved().length
        + (form.speed() == Form.BARE ? 0 : Warp.size(axes, form));
  }

  private Trial trial(Form form, double[] scores) {
    return trial(form, scores, SEARCH_KNOTS);
  }

  private Trial trial(Form form, double[] scores, int mostKnots) {
    double[][] all = knots.computeIfAbsent(form, key -> Prior.knots(key, points));
    double[][] used = Arrays.copyOf(all, Math.min(all.length, mostKnots));
    double[] logs = new double[Prior.LENGTHS + form.curved().length];
    Arrays.setAll(
        logs,
        k ->
            MEANS[Math.min(k, Prior.LENGTHS)] + DEVIATIONS[Math.min(k, Prior.LENGTHS)] * scores[k]);
    Warp warp =
        form.speed() == Form.BARE
            ? null
            : Warp.of(shots, axes, form, Arrays.copyOfRange(scores, logs.length, scores.length));
    return new Trial(
        form, scores, new Margin(shots, points, new Prior(axes, form, used, logs), warp));
  }

  private Trial likeliest(Form form, double[] start) {
    int size = size(form);
    // With no shot that held, the numbers of the curve lie on a narrow ridge.
    boolean fine = isAlone(form) && shots.size() <= MANY;
    return trial(
        form,
        Bobyqa.minimize(
            scores -> Math.min(1e12, -trial(form, scores).posterior()),
            start,
            Vectors.filled(size, -REACH),
            Vectors.filled(size, REACH),
            1,
            fine ? 1e-3 : 0.1,
            (fine ? 200 : 15) * size));
  }

  /**
   * A pivot must have an effect, and outcomes alone seldom prove that. So the forms share the draws
   * by their odds.
   */
  private List<Margin> draw(List<Trial> trials) {
    double most = trials.stream().mapToDouble(Trial::odds).max().orElseThrow();
    ToDoubleFunction<Trial> weight =
        trial -> trial.odds() == most ? 1 : Math.exp(trial.odds() - most);
    double sum = trials.stream().mapToDouble(weight).sum();
    return trials.stream()
        .flatMap(
            trial ->
                draw(trial, (int) Math.round(DRAWS * weight.applyAsDouble(trial) / sum)).stream())
        .toList();
  }

  /**
   * The robust adaptive Metropolis method (Vihola, 2012), whose steps learn the posterior's shape.
   */
  private List<Margin> draw(Trial start, int count) {
    var random = new Random(0);
    int size = start.scores.length;
    double[][] steps = Matrices.scaleRows(Vectors.filled(size, 0.3), Matrices.identity(size));
    int apart = Math.min(STEPS, WORK / shots.size());
    List<Margin> draws = new ArrayList<>();
    Trial now = start;
    for (int step = 1; draws.size() < count; step++) {
      double[] noise = DoubleStream.generate(random::nextGaussian).limit(size).toArray();
      double[] move = Matrices.multiply(steps, noise);
      double[] scores = Vectors.plus(now.scores, 1, move);
      double chance = 0;
      if (Arrays.stream(scores).allMatch(score -> Math.abs(score) < REACH)) {
        Trial next = trial(start.form, scores);
        chance =
            next.posterior() >= now.posterior() ? 1 : Math.exp(next.posterior() - now.posterior());
        now = random.nextDouble() < chance ? next : now;
      }
      double growth =
          Math.sqrt(1 + Math.min(1, size * Math.pow(step, -0.6)) * (chance - ACCEPTED)) - 1;
      for (int k = 0; k < size; k++) {
        Loops.add(steps[k], growth * move[k] / Vectors.dot(noise, noise), noise);
      }
      if (step % apart == 0) {
        draws.add(now.margin);
      }
    }
    return draws;
  }
}
