package org.onlydense.plugin.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.measure.Fragments;
import org.onlydense.rom.measure.Linking;
import org.onlydense.rom.measure.Quantities;
import org.onlydense.rom.measure.Quantity;
import org.onlydense.rom.measure.Quantity.Aspect;
import org.onlydense.rom.measure.Quantity.Kind;
import org.onlydense.rom.measure.Quantity.Owner;
import org.onlydense.workflow.MeasureResult;
import org.onlydense.workflow.Value;
import org.onlydense.workflow.text.NumberText;
import org.onlydense.workflow.text.Tables;

/** A measurement as tables for a terminal. JSON and CSV hold what these leave out. */
public record MeasurementText(MeasureResult found) {
  /** The number of times that the text shows. */
  public static final int TIMES = 9;

  private static final int BODIES = Quantities.HEADLINE_BODIES;
  private static final int FRAGMENTS = 10;

  public String text() {
    String measured =
        bodies()
            + outcomes()
            + fragments()
            + columns("\nWhat has crossed by then\n", owners(Kind.PLANE))
            + columns("\nWhat has struck, or will if it flies straight on\n", owners(Kind.LOAD))
            + columns("\nThe extremes at each gauge by then\n", owners(Kind.GAUGE))
            + history();
    boolean particles = found.quantities().containsKey(Owner.TOTAL.its(Aspect.PARTICLES));
    return found.fromRuns().isEmpty()
        ? measured
        : "%s\nPredicted from the runs' own values at time %s, as optimize does\n%s"
                .formatted(
                    particles
                        ? "Measured on the predicted particles\n\n" + measured
                        : outcomes().stripLeading(),
                    NumberText.brief(found.end()),
                    Answers.table(found.fromRuns(), found.labels()))
            + ResolutionReport.text(found.resolution(), found.labels());
  }

  private String table(List<List<String>> rows) {
    return Tables.text(found.labels().worded(rows));
  }

  private List<Owner> owners(Kind kind) {
    return found.quantities().keySet().stream()
        .filter(each -> each.isOf(kind))
        .map(Quantity::owner)
        .distinct()
        .toList();
  }

  private double last(Quantity quantity) {
    return Answers.number(found.last(quantity));
  }

  private String bodies() {
    List<Owner> bodies =
        owners(Kind.BODY).stream()
            .filter(body -> found.quantities().containsKey(body.its(Aspect.MASS)))
            .toList();
    return columns(
        "At time "
            + NumberText.brief(found.end())
            + (bodies.size() > BODIES
                ? " (%d of %d bodies; --csv has all)\n".formatted(BODIES, bodies.size())
                : "\n"),
        Stream.concat(Stream.of(Owner.TOTAL), bodies.stream().limit(BODIES)).toList());
  }

  private String outcomes() {
    Set<Owner> walls = found.walls().keySet();
    List<List<String>> rows =
        new ArrayList<>(List.of(Tables.row("", walls.stream().map(Owner::toString).toList())));
    rows.add(
        Tables.row(
            "verdict",
            found.walls().values().stream()
                .map(fate -> fate.name().toLowerCase(Locale.ROOT).replace('_', ' '))
                .toList()));
    Aspect.OUTCOMES.forEach(
        aspect ->
            rows.add(
                Tables.row(
                    aspect.word(),
                    walls.stream()
                        .map(wall -> Answers.text(found.last(wall.its(aspect))))
                        .toList())));
    return walls.isEmpty() ? "" : "\nWhat the shot has done by then\n" + table(rows);
  }

  private String columns(String heading, List<Owner> owners) {
    if (owners.isEmpty()) {
      return "";
    }
    List<List<String>> rows =
        new ArrayList<>(List.of(Tables.row("", owners.stream().map(Owner::toString).toList())));
    found.quantities().keySet().stream()
        .filter(each -> each.owner().equals(owners.get(0)))
        .forEach(
            each ->
                rows.add(
                    Tables.row(
                        each.what(),
                        owners.stream()
                            .map(
                                owner -> Answers.text(found.last(new Quantity(owner, each.what()))))
                            .toList())));
    return heading + table(rows);
  }

  private String fragments() {
    Linking linking = found.linking();
    if (linking == null || found.last(Owner.FRAGMENTS.its(Aspect.COUNT)) instanceof Value.Unknown) {
      return "";
    }
    double loose =
        last(Owner.FRAGMENTS.its(Aspect.LOOSE_MASS))
            / Math.max(last(Owner.TOTAL.its(Aspect.MASS)), Double.MIN_NORMAL);
    List<Fragments.Fragment> all = found.fragments();
    List<List<String>> rows = new ArrayList<>();
    rows.add(
        List.of(
            "fragment particles mass size speed velocity.x velocity.y velocity.z".split(" ", -1)));
    for (Fragments.Fragment f : all.subList(0, Math.min(FRAGMENTS, all.size()))) {
      double[] scalars = {f.particles(), f.mass(), f.size(), f.speed()};
      rows.add(Tables.row(Integer.toString(rows.size()), Vectors.join(scalars, f.velocity())));
    }
    return String.format(
            Locale.ROOT,
            "\nFragments: %s, with --link %s and --min-particles %d%s\n",
            Answers.text(found.last(Owner.FRAGMENTS.its(Aspect.COUNT))),
            NumberText.brief(linking.link()),
            linking.minParticles(),
            Double.isNaN(loose)
                ? ""
                : String.format(Locale.ROOT, "; %.1f%% of the mass is loose", 100 * loose))
        + (all.isEmpty() ? "" : table(rows))
        + (all.size() > FRAGMENTS
            ? "  --out and --json list the other %d.\n".formatted(all.size() - FRAGMENTS)
            : "");
  }

  private String history() {
    double[] times = found.times();
    List<List<String>> rows =
        new ArrayList<>(
            List.of(
                Tables.row("time", found.headlines().stream().map(Quantity::toString).toList())));
    for (int j : Vectors.evenly(times.length, TIMES)) {
      rows.add(
          Tables.row(
              NumberText.brief(times[j]),
              found.headlines().stream().map(each -> Answers.text(found.at(each, j))).toList()));
    }
    return times.length == 1 ? "" : "\nThrough time\n" + table(rows);
  }
}
