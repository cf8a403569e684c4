package org.onlydense.rom.limit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.rom.math.Bobyqa;
import org.onlydense.rom.math.Loops;
import org.onlydense.rom.math.Matrices;
import org.onlydense.rom.math.Vectors;

/**
 * Chooses the pivot and the use of the residuals, and then draws hyperparameters from their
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

  /** Stands for a speed where the residuals are not used. */
  private static final int BARE = -2;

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

  private final Shots shots;
  private final Axes axes;
  private final double[][] points;
  private final double[][] knots;

  private record Form(int pivot, int sign, int speed) {}

  /** Hyperparameters in deviations of their priors, and what they give. */
  private record Trial(Form form, double[] scores, Margin margin) {
    double posterior() {
      return margin.evidence - Vectors.dot(scores, scores) / 2;
    }
  }

  MarginFitter(Shots shots, Axes axes) {
    this.shots = shots;
    this.axes = axes;
    points = Stream.of(shots.designs()).map(axes::standard).toArray(double[][]::new);
    knots = Prior.knots(axes, points);
  }

  List<Margin> fit() {
    Form form =
        axes.pivots()
            .boxed()
            .flatMap(pivot -> Stream.of(new Form(pivot, 1, BARE), new Form(pivot, -1, BARE)))
            // Real shots scatter far more than simulated ones, and either must find its pivot.
            .flatMap(each -> Stream.of(start(each, 0), start(each, 2)))
            .max(
                Comparator.comparingDouble(
                    trial -> trial.posterior() + axes.favour(trial.form.pivot, trial.form.sign)))
            .orElseThrow()
            .form;
    Trial bare = likeliest(form);
    // Debris through a rear wall may be as fast just past the limit as far past it, and then
    // misleads.
    Trial best =
        speeds()
            .mapToObj(speed -> likeliest(new Form(form.pivot, form.sign, speed)))
            .max(Comparator.comparingDouble(Trial::posterior))
            .filter(graded -> skill(graded.margin) > skill(bare.margin) - MISLEADING)
            .orElse(bare);
    return shots.size() > MANY ? List.of(trial(best.form, best.scores, knots).margin) : draw(best);
  }

  /**
   * Returns the parameters that may be the impact speed, with −1 for none, if there are residuals
   * to use.
   */
  private IntStream speeds() {
    long grades =
        IntStream.range(0, shots.size())
            .filter(shots::isGraded)
            .mapToDouble(shot -> shots.residuals()[shot])
            .distinct()
            .count();
    int[] named =
        IntStream.of(axes.varied)
            .filter(
                p ->
                    axes.isSpeed(p) && Stream.of(shots.designs()).allMatch(design -> design[p] > 0))
            .toArray();
    return grades < 2
        ? IntStream.empty()
        : named.length > 0 ? IntStream.of(named) : IntStream.of(-1);
  }

  /** Returns the logarithm of the probability of each outcome, as the other shots give it. */
  private double skill(Margin margin) {
    return IntStream.range(0, shots.size())
        .mapToDouble(
            shot -> Normal.logBelow((shots.fails()[shot] ? 1 : -1) * margin.leftOut[shot].score()))
        .sum();
  }

  private Trial start(Form form, double scatter) {
    double[] scores = new double[size(form)];
    scores[0] = scatter;
    return trial(form, scores);
  }

  private int size(Form form) {
    return Prior.LENGTHS + axes.curved.length + (form.speed == BARE ? 0 : Warp.size(axes));
  }

  private Trial trial(Form form, double[] scores) {
    return trial(form, scores, Arrays.copyOf(knots, Math.min(knots.length, SEARCH_KNOTS)));
  }

  private Trial trial(Form form, double[] scores, double[][] used) {
    double[] logs = new double[Prior.LENGTHS + axes.curved.length];
    Arrays.setAll(
        logs,
        k ->
            MEANS[Math.min(k, Prior.LENGTHS)] + DEVIATIONS[Math.min(k, Prior.LENGTHS)] * scores[k]);
    Warp warp =
        form.speed == BARE
            ? null
            : Warp.of(
                shots, axes, form.speed, Arrays.copyOfRange(scores, logs.length, scores.length));
    return new Trial(
        form,
        scores,
        new Margin(shots, points, new Prior(axes, form.pivot, form.sign, used, logs), warp));
  }

  private Trial likeliest(Form form) {
    int size = size(form);
    return trial(
        form,
        Bobyqa.minimize(
            scores -> Math.min(1e12, -trial(form, scores).posterior()),
            new double[size],
            Vectors.filled(size, -REACH),
            Vectors.filled(size, REACH),
            1,
            0.1,
            15 * size));
  }

  /**
   * The robust adaptive Metropolis method (Vihola, 2012), whose steps learn the posterior's shape.
   */
  private List<Margin> draw(Trial start) {
    var random = new Random(0);
    int size = start.scores.length;
    double[][] steps = Matrices.scaleRows(Vectors.filled(size, 0.3), Matrices.identity(size));
    int apart = Math.min(STEPS, WORK / shots.size());
    List<Margin> draws = new ArrayList<>();
    Trial now = start;
    for (int step = 1; draws.size() < DRAWS; step++) {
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
