package org.onlydense.rom.forecast;

import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.forecast.bodies.Contact;
import org.onlydense.rom.forecast.walls.Flow;
import org.onlydense.rom.forecast.walls.FlowShare;
import org.onlydense.rom.forecast.walls.Horizons;
import org.onlydense.rom.forecast.walls.WalledPaths;
import org.onlydense.rom.forecast.walls.Walls;
import org.onlydense.rom.math.Vectors;

/** A forecast that passes through no wall, and that may be mixed with a flow among the walls. */
final class WalledEvolution extends EvolutionWrapper {
  /**
   * A collision is when this share of a part's moving particles is turned aside by half a spacing.
   */
  private static final double STRUCK = 0.02;

  private static final int PROBES_A_PART = 1000;

  private final List<Field> fields;
  private final Body body;
  private final Anchor anchor;
  private final double start;
  private final Horizons horizons;
  private final double pace;
  private final @Nullable FlowShare share;
  private @Nullable WalledPaths paths;
  private Flow.@Nullable Paths flow;
  private @Nullable Walls walls;
  private float[] first = new float[0];

  WalledEvolution(
      Evolution free,
      ForecastMethod method,
      List<Field> fields,
      Body body,
      History past,
      Anchor anchor,
      double interval) {
    super(free);
    this.fields = fields;
    this.body = body;
    this.anchor = anchor;
    start = past.end();
    horizons = new Horizons(interval);
    pace = method.pace();
    share = method.flow();
  }

  private float[] free(double ahead, int field) {
    return free.values(start + ahead, free.coefficients(new double[] {start + ahead})[0], field);
  }

  private synchronized WalledPaths paths() {
    if (paths == null) {

      BitSet movers = anchor.movers(body.size());
      first = free(0, 0);
      if (share != null) {
        flow =
            new Flow(walls(), body, movers, first, free.rate())
                .under(share.acceleration(), horizons, IntStream.range(0, body.size()).toArray());
      }
      paths =
          new WalledPaths(
              walls(),
              body,
              movers,
              horizons,
              ahead ->
                  share == null || flow == null
                      ? free(ahead, 0)
                      : share.mixed(
                          free(ahead, 0), Vectors.plus(first, 1, flow.at(ahead, false)), ahead));
    }
    return paths;
  }

  @Override
  public float[] values(double time, double[][] coefficients, int field) {
    double ahead = time - start;
    if (fields.get(field).role() == Field.Role.DISPLACEMENT) {
      return paths().at(ahead, null);
    }
    float[] values = free.values(time, coefficients, field);
    if (fields.get(field).role() == Field.Role.VELOCITY && ahead > 0) {
      WalledPaths walled = paths();
      if (share != null && flow != null) {
        float[] mixed = share.mixed(values, Vectors.times(1 / pace, flow.at(ahead, true)), ahead);
        // A wall keeps any velocity that the solver gave it.
        anchor.movers(body.size()).stream()
            .forEach(i -> System.arraycopy(mixed, 3 * i, values, 3 * i, 3));
      }
      walled.at(ahead, values);
    }
    return values;
  }

  @Override
  public List<Contact> contacts(double ahead) {
    return free.contacts(ahead, later -> paths().at(later, null));
  }

  private synchronized Walls walls() {
    if (walls == null) {
      walls = new Walls(body, anchor.surroundings().walls());
    }
    return walls;
  }

  /** Follows some particles of each part without the flow, which would hide it. */
  @Override
  public OptionalDouble collision(double ahead) {
    Collection<List<Integer>> parts =
        anchor.movers(body.size()).stream()
            .boxed()
            .collect(Collectors.groupingBy(body::label))
            .values();
    List<int[]> probes =
        parts.stream()
            .map(
                part ->
                    IntStream.of(Vectors.evenly(part.size(), PROBES_A_PART))
                        .map(part::get)
                        .toArray())
            .toList();
    var all = new BitSet();
    probes.forEach(part -> IntStream.of(part).forEach(all::set));
    var alone = new WalledPaths(walls(), body, all, horizons, later -> free(later, 0));
    return IntStream.rangeClosed(1, horizons.before(ahead) + 1)
        .mapToDouble(step -> Math.min(ahead, horizons.ahead(step)))
        .filter(
            later -> {
              float[] turned = alone.deflection(later);
              return probes.stream()
                  .anyMatch(
                      part ->
                          IntStream.of(part).filter(i -> turned[i] > body.spacing() / 2).count()
                              > STRUCK * part.length);
            })
        .findFirst();
  }

  @Override
  public Optional<float[]> deflection(double ahead) {
    return share == null ? Optional.of(paths().deflection(ahead)) : Optional.empty();
  }
}
