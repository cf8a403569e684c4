package org.onlydense.io.survey;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.DataArray;
import org.onlydense.io.InputException;
import org.onlydense.io.Masses;
import org.onlydense.io.NotGiven;
import org.onlydense.io.PeriodicBox;
import org.onlydense.io.ReadOptions;
import org.onlydense.io.Role;
import org.onlydense.io.arrays.Departures;
import org.onlydense.io.arrays.DisplacementChoice;
import org.onlydense.io.arrays.ErosionChoice;
import org.onlydense.io.arrays.MassChoice;
import org.onlydense.io.arrays.VelocityChoice;
import org.onlydense.io.identity.IdChoice;
import org.onlydense.io.identity.UnnamedIds;
import org.onlydense.io.names.ArrayNames;
import org.onlydense.io.periodic.Periodicity;
import org.onlydense.io.series.FrameData;
import org.onlydense.io.series.Series;
import org.onlydense.io.state.ArrayRoles;
import org.onlydense.io.state.Matching;
import org.onlydense.io.state.RoleLog;
import org.onlydense.io.state.Roster;
import org.onlydense.io.state.StateReader;
import org.onlydense.io.state.Tracers;

/**
 * Works out how to read a run. An ordinary run is scanned once. Each thing that a scan shows to be
 * otherwise (new particles, motion in an array, a periodic box) changes the reader, and the run is
 * scanned again.
 */
final class Survey {
  final Scan scan;
  final PeriodicBox box;
  final Optional<Masses> masses;
  final RoleLog log = new RoleLog();
  boolean velocityIsComplete = true;

  private final Series series;
  private final ReadOptions options;
  private final int start;
  private final FrameData first;
  private final List<String> notes = log.notes;
  private @Nullable String suggestedId;
  private boolean whole;
  private int[] tracers = new int[0];

  Survey(Series series, ReadOptions options) {
    this.series = series;
    this.options = options;
    whole = options.checkAll();
    series.notes().forEach(note -> notes.add(note.text()));
    start = firstFilledFrame(series);
    first = series.read(start, data -> data);
    ArrayRoles roles = ArrayRoles.find(first, options);
    Scan found =
        withBirths(new IdChoice(series, start, first, roles, notes).choose(options.id()), roles);
    found = withDepartures(withErosion(withId(found)));
    noteBirths(found);
    found = withRoles(found);
    Periodicity periodicity =
        series.size() > 1 && !found.moves
            ? Periodicity.NONE
            : Periodicity.of(found.overview(), found::mayWrap, options, notes);
    box = periodicity.box();
    if (periodicity.images().hasCrossings()) {
      found = scan(found.reader.with(periodicity.images()), false);
    }
    scan = conclusive(found);
    if (suggestedId != null) {
      scan.problems.replaceAll(
          problem ->
              (problem.getCause() instanceof InputException bare ? bare : problem)
                  .adding("The motion is continuous with --id " + suggestedId));
    }
    // A forecast of ours may drift from its own velocity, which is for its scores to show.
    if (first.fieldArrays().stream().noneMatch(array -> array.name().equals("predicted"))) {
      log.conflicts.forEach(text -> scan.problems.add(new InputException(first.file(), text)));
    }
    periodicity.problem().ifPresent(problem -> scan.problems.add(0, problem));
    series.problem().ifPresent(problem -> scan.problems.add(0, problem));
    masses =
        new MassChoice(scan.overview(), scan.constants, log)
            .choose(options.mass())
            .map(chosen -> chosen.given(series.notGiven()));
    velocityIsComplete &=
        options.velocity() != null || !series.notGiven().contains(NotGiven.SOME_VELOCITIES);
    log.put(Role.BOX, periodicity.evidence());
    log.evidence.putIfAbsent(
        Role.ID,
        options.id() != null
            ? "as --id says"
            : !scan.problems.isEmpty() || series.size() == 1
                ? "not confirmed by the motion"
                : scan.reader.matching().idName() == null
                    ? "the order of the rows gives continuous motion"
                    : "it holds distinct whole numbers, and gives continuous motion");
    log.evidence.putIfAbsent(
        Role.VELOCITY,
        options.velocity() != null ? "as --velocity says" : "by names alone, as no motion shows");
    log.evidence.putIfAbsent(Role.DISPLACEMENT, "one frame shows no motion");
  }

  private Scan withId(Scan found) {
    boolean failed = !found.problems.isEmpty();
    // Looking costs a glance at every array, which a large run with a sound id is spared.
    if (options.id() != null
        || series.size() - start < 2
        || (!failed && found.reader.matching().idName() != null && !found.isSmall())) {
      return found;
    }
    Set<String> constants =
        found.constants.list().stream().map(DataArray::name).collect(Collectors.toSet());
    UnnamedIds.Found better =
        new UnnamedIds(found.overview()).search(constants, failed).orElse(null);
    if (better == null || !better.certain()) {
      suggestedId = better == null ? null : better.matching().idName();
      return found;
    }
    log.note(
        Role.ID,
        "the id is '%s', which follows the particles where %s does not"
            .formatted(
                better.matching().idName(),
                found.reader.matching().idName() == null
                    ? "their order"
                    : "'" + found.reader.matching().idName() + "'"));
    return withBirths(better.matching(), found.reader.roles());
  }

  private Scan withErosion(Scan found) {
    String flag = found.reader.roles().erosion();
    log.put(
        Role.EROSION,
        options.erosion() != null
            ? "as --erosion says"
            : "no array of 0 and 1 is named like the flag");
    return flag == null
            || options.erosion() != null
            || ErosionChoice.confirms(found.overview(), flag, log)
        ? found
        : withBirths(found.reader.matching(), found.reader.roles().withoutErosion());
  }

  private Scan withDepartures(Scan found) {
    if (options.erosion() != null || !found.moves || series.size() - start < 2) {
      return found;
    }
    ArrayRoles roles = Departures.find(found.overview(), found.seen, log);
    return roles.equals(found.reader.roles()) ? found : withBirths(found.reader.matching(), roles);
  }

  private static int firstFilledFrame(Series series) {
    for (int frame = 0; frame < series.size(); frame++) {
      if (series.read(frame, FrameData::size) > 0) {
        return frame;
      }
    }
    throw new InputException(
        series.file(0),
        series.size() == 1
            ? "has no particles"
            : "has no particles, and neither has any later frame");
  }

  private Scan scan(StateReader reader, boolean seekBirths) {
    var pass =
        new Scan(
            series,
            start,
            first,
            reader,
            tracers.length > 0 ? tracers : Tracers.choose(reader.size()),
            options);
    pass.run(whole, seekBirths);
    return pass;
  }

  private Scan withBirths(Matching matching, ArrayRoles roles) {
    var reader = new StateReader(first, Roster.ofFirst(first, matching, roles), roles);
    Scan found = scan(reader, true);
    if (found.hasNewcomers) {
      whole = true;
      Roster roster;
      try {
        roster = roster(reader.matching(), reader.roles());
      } catch (InputException reportedByScan) {
        return scan(reader, false);
      }
      found = scan(new StateReader(first, roster, reader.roles()), false);
    }
    return found;
  }

  private void noteBirths(Scan found) {
    int[] births = found.reader.roster().births();
    long later =
        births.length == 0 && start > 0
            ? first.size()
            : Arrays.stream(births).filter(frame -> frame > 0 && frame != Roster.NEVER).count();
    if (later > 0) {
      notes.add(
          "%d of %d particles appear after the first frame%s; each is masked until then, and its displacement counts from where it appears. A forecast adds no new particles"
              .formatted(
                  later,
                  found.reader.size(),
                  found.reader.matching().idName() == null && found.reader.size() > first.size()
                      ? " (with no ids, they are taken to be the last rows)"
                      : ""));
    }
  }

  private Roster roster(Matching matching, ArrayRoles roles) {
    return Roster.of(series, IntStream.range(start, series.size()).toArray(), matching, roles);
  }

  /** Settles which arrays hold the motion and the velocity. */
  private Scan withRoles(Scan found) {
    if (series.size() - start < 2) {
      return found;
    }
    StateReader reader = found.reader;
    ArrayRoles roles = DisplacementChoice.choose(found.overview(), options, log);
    if (roles.pointsFollow()) {
      reader =
          new StateReader(
              first,
              reader.roster().births().length == 0
                  ? Roster.ofFirst(first, reader.matching(), roles)
                  : roster(reader.matching(), roles),
              roles);
    }
    if (found.moves || roles.displacement() != null) {
      var choice =
          new VelocityChoice(
              found.overview(),
              reader.with(roles),
              () ->
                  !found.problems.isEmpty()
                      || Periodicity.isStated(first, options)
                      || found.mayWrap(),
              log);
      roles =
          roles.withVelocity(
              first,
              choice.choose(
                  roles.equals(found.reader.roles()) ? found.seen : List.of(),
                  options.velocity() != null));
      velocityIsComplete = choice.isComplete();
    } else if (options.velocity() == null && roles.hasScalarVelocity(first)) {
      // On fixed points, scalars such as u and v are fields in their own right.
      roles = roles.withVelocity(first, List.of());
    }
    return roles.equals(found.reader.roles()) ? found : scan(reader.with(roles), false);
  }

  /**
   * Scans again if few of the tracers move, as in a run that is mostly walls, or if a sample has
   * shown a problem whose first frame only a full scan can name.
   */
  private Scan conclusive(Scan found) {
    Scan result = found;
    int moving = found.bounds.movers.cardinality();
    if (found.reader.size() > Tracers.MOST
        && moving > 0
        && 4L * moving < found.reader.size()
        && !ArrayNames.isId(found.reader.matching().idName())) {
      int[] movers = found.bounds.movers.stream().toArray();
      tracers = Arrays.stream(Tracers.choose(moving)).map(i -> movers[i]).toArray();
      result = scan(found.reader, false);
    }
    if (!whole
        && !result.isSmall()
        && !result.isWhole()
        && (!result.problems.isEmpty() || result.nonFinite.found())) {
      whole = true;
      result = scan(found.reader, false);
    }
    return result;
  }
}
