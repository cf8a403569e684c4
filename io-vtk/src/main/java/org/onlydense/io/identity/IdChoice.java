package org.onlydense.io.identity;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.InputException;
import org.onlydense.io.ReadOptions;
import org.onlydense.io.names.ArrayNames;
import org.onlydense.io.series.FrameData;
import org.onlydense.io.series.Series;
import org.onlydense.io.state.ArrayLookup;
import org.onlydense.io.state.ArrayRoles;
import org.onlydense.io.state.Matching;
import org.onlydense.io.state.Motion;
import org.onlydense.io.state.Roster;
import org.onlydense.io.state.StateReader;
import org.onlydense.io.state.Tracers;

/**
 * Picks the array that identifies particles: by its name, then by whether it makes motion smooth.
 */
public record IdChoice(
    Series series, int start, FrameData first, ArrayRoles roles, List<String> notes) {
  /** A candidate wins if the share of particles that jump under it is smaller by this much. */
  private static final double MARGIN = 0.1;

  public Matching choose(@Nullable String given) {
    if (ReadOptions.NONE.equals(given)) {
      return new OrderMatching(first);
    }
    if (given != null) {
      List<String> names = ArrayRoles.split(first, given);
      if (names.size() > 2) {
        throw new InputException(first.file(), "an id is one array or two, not " + given);
      }
      return IdMatching.of(first, names)
          .orElseThrow(
              () ->
                  new InputException(
                      first.file(),
                      names.size() == 1
                          ? "array '"
                              + given
                              + "' is no id: it must hold one whole number per particle, each once"
                          : "the arrays "
                              + given
                              + " are no id: they must hold a pair of whole numbers per particle, each pair once"));
    }
    List<Matching> candidates = new ArrayList<>();
    List<String> rejections = new ArrayList<>();
    for (String name : ArrayLookup.ids(first)) {
      Optional<Matching> matching = IdMatching.of(first, List.of(name));
      matching.ifPresent(candidates::add);
      if (matching.isEmpty() && ArrayNames.isId(name)) {
        rejections.add(
            "array '"
                + name
                + "' is not used as the id: its values are not distinct whole numbers");
      }
    }
    candidates.add(new OrderMatching(first));
    Matching best = smoothest(candidates, rejections);
    if (best.idName() == null) {
      notes.addAll(rejections);
    } else if (best instanceof IdMatching ids && ids.isQualified()) {
      notes.add("each body or process numbers its particles anew, so they are matched by both");
    }
    return best;
  }

  /**
   * An id with a usual name is not blamed for a frame that fails to match; the survey reports that.
   */
  private double roughness(Matching matching) {
    return roughness(matching, ArrayNames.isId(matching.idName()) ? 0 : 1);
  }

  private Matching smoothest(List<Matching> candidates, List<String> rejections) {
    Matching favourite = candidates.get(0);
    double roughness = candidates.size() == 1 ? 0 : roughness(favourite);
    if (roughness <= MARGIN / 10) {
      return favourite;
    }
    Matching best = favourite;
    for (Matching other : candidates.subList(1, candidates.size())) {
      double rival = roughness(other);
      if (rival < roughness - MARGIN || (rival == 0 && roughness > MARGIN / 4)) {
        rejections.add(
            "array '"
                + best.idName()
                + "' is not used as the id: it does not give continuous motion");
        best = other;
        roughness = rival;
      }
    }
    return best;
  }

  /** Returns the largest share of jumping particles in a few steps. */
  private double roughness(Matching matching, double onFailure) {
    var ofFirst = new StateReader(first, Roster.ofFirst(first, matching, roles), roles);
    double worst = 0;
    for (int frame : Tracers.pairs(start, series.size(), 3)) {
      try {
        Motion motion;
        try {
          motion = motion(ofFirst, frame);
        } catch (InputException newcomers) {
          int[] frames = IntStream.of(start, frame, frame + 1).distinct().toArray();
          motion =
              motion(
                  new StateReader(first, Roster.of(series, frames, matching, roles), roles), frame);
        }
        worst = Math.max(worst, Math.max(motion.jumpedShare(), motion.jumpedShareOfMovers()));
      } catch (InputException e) {
        return Math.max(worst, onFailure);
      }
    }
    return worst;
  }

  private Motion motion(StateReader reader, int frame) {
    return Motion.of(
        series, Tracers.read(series, frame, reader), Tracers.read(series, frame + 1, reader));
  }
}
