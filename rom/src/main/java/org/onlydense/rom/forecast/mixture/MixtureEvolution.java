package org.onlydense.rom.forecast.mixture;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.archive.Section;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.forecast.Anchor;
import org.onlydense.rom.forecast.Disagreement;
import org.onlydense.rom.forecast.Evolution;
import org.onlydense.rom.forecast.bodies.Conservation;
import org.onlydense.rom.forecast.bodies.Contact;
import org.onlydense.rom.forecast.bodies.Partitioner;
import org.onlydense.rom.forecast.predictors.Move;
import org.onlydense.rom.forecast.predictors.Past;
import org.onlydense.rom.math.Loops;
import org.onlydense.rom.math.ModeMatrix;
import org.onlydense.rom.math.Vectors;

/** A forecast by mixtures of predictors, made to keep what the run conserved. */
final class MixtureEvolution implements Evolution {
  private final MixtureDynamics dynamics;
  private final List<Field> fields;
  private final Body body;
  private final List<ModeMatrix> modes;
  private final Lookback lookback;
  private final Anchor anchor;
  private final Map<Integer, Mixture.Paths> paths = new HashMap<>();
  private @Nullable InitialState initial;

  /** The latest displacement, which the velocity at the same time needs again. */
  private float[] moved = new float[0];

  private double movedAhead = Double.NaN;

  MixtureEvolution(
      MixtureDynamics dynamics,
      List<Field> fields,
      Body body,
      List<ModeMatrix> modes,
      Lookback lookback,
      Anchor anchor) {
    this.dynamics = dynamics;
    this.fields = fields;
    this.body = body;
    this.modes = modes;
    this.lookback = lookback;
    this.anchor = anchor;
    for (Mixture mixture : dynamics.mixtures()) {
      paths.put(mixture.field(), mixture.from(recent -> past(recent, mixture.field())));
    }
  }

  private Past past(boolean recent, int field) {
    return lookback.past(recent, fields, field, dynamics.pace(), dynamics.span());
  }

  private Mixture.Paths paths(int field) {
    Section.require(paths.containsKey(field), "mixture");
    return Objects.requireNonNull(paths.get(field));
  }

  private synchronized InitialState initial() {
    if (initial == null) {
      initial =
          new InitialState(fields, body, modes.get(0), past(true, 0), anchor, dynamics.pace());
    }
    return initial;
  }

  @Override
  public double[][][] coefficients(double[] times) {
    return Arrays.stream(times).mapToObj(this::coefficients).toArray(double[][][]::new);
  }

  private double[][] coefficients(double time) {
    double ahead = time - lookback.whole().end();
    double[][] last = lookback.whole().last();
    double[][] frame = new double[last.length][];
    for (int f = 0; f < frame.length; f++) {
      frame[f] =
          switch (fields.get(f).role()) {
            case DISPLACEMENT ->
                Vectors.plus(last[f], 1, meanOfGroups(g -> paths(0).move(g, ahead), ahead));
            case VELOCITY ->
                Vectors.times(1 / dynamics.pace(), meanOfGroups(g -> paths(0).rate(g, ahead), 1));
            case OTHER -> Vectors.plus(last[f], 1, Move.coefficients(paths(f).move(0, ahead)));
          };
    }
    return frame;
  }

  /** No coefficients can turn a fragment, so the ballistic move stands in for the rigid one. */
  private double[] meanOfGroups(IntFunction<double[]> moves, double travel) {
    double[] rate = past(true, 0).rate();
    double[] mean = new double[rate.length];
    List<Mixture.Weights> groups = dynamics.mixtures().get(0).groups();
    for (int g = 0; g < groups.size(); g++) {
      double[] move = moves.apply(g);
      double rigid =
          travel * move[Move.Extra.RIGID_PATH.in(move)] + move[Move.Extra.RIGID_VELOCITY.in(move)];
      Loops.add(mean, groups.get(g).share(), Vectors.plus(Move.coefficients(move), rigid, rate));
    }
    return mean;
  }

  @Override
  public float[] values(double time, double[][] coefficients, int field) {
    double ahead = time - lookback.whole().end();
    return switch (fields.get(field).role()) {
      case DISPLACEMENT -> displacement(ahead).clone();
      case VELOCITY -> velocity(ahead);
      case OTHER -> anchor.correct(field, ahead, modes.get(field).decode(coefficients[field]));
    };
  }

  /** Returns the displacement at a time ahead; do not change it. */
  synchronized float[] displacement(double ahead) {
    if (ahead != movedAhead) {
      moved = initial().displacement(ahead, group -> paths(0).move(group, ahead));
      movedAhead = ahead;
    }
    return moved;
  }

  private float[] velocity(double ahead) {
    float[] displacement = displacement(ahead);
    float[] velocity = new float[displacement.length];
    initial().add(velocity, ahead, true, group -> paths(0).rate(group, ahead));
    Conservation.ofVelocity(initial().rigid, displacement, velocity, dynamics.hasSource());
    return dynamics.pace() == 1 ? velocity : Vectors.times(1 / dynamics.pace(), velocity);
  }

  @Override
  public float[] disagreement() {
    return Disagreement.relative(
        Disagreement.inRun(modes.get(0), lookback.whole(), lookback.recent(), anchor));
  }

  @Override
  public List<Contact> contacts(double ahead) {
    return contacts(ahead, this::displacement);
  }

  @Override
  public List<Contact> contacts(double ahead, DoubleFunction<float[]> followed) {
    return body.size() > Partitioner.MOST_PARTICLES
        ? List.of()
        : Contact.find(
            initial().rigid,
            anchor.surroundings().walls(),
            anchor.surroundings().untouched(),
            dynamics.mixtures().get(0).horizons()[0],
            ahead,
            followed);
  }

  @Override
  public float[] rate() {
    return initial().rigid.rate();
  }
}
