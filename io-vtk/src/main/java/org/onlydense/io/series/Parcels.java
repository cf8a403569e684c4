package org.onlydense.io.series;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import org.onlydense.io.InputException;
import org.onlydense.io.names.ArrayNames;

/** Finds the particles in the folders below the output of a flow, whose own mesh never moves. */
record Parcels(Formats formats) {
  private static final int DEEPEST = 3;
  private static final int MOST_FOLDERS = 5000;

  /**
   * Returns the series of moving particles under a folder, if its own series is a fixed mesh.
   *
   * @param inFolder gives the series among a folder's own files
   */
  List<Listing> below(Path root, Listing own, Function<Path, Optional<Listing>> inFolder) {
    if (Folders.folders(root, 1).findAny().isEmpty() || !holds(own, this::isFixedMesh)) {
      return List.of();
    }
    return Folders.folders(root, DEEPEST)
        .limit(MOST_FOLDERS)
        .flatMap(folder -> inFolder.apply(folder).stream())
        .filter(listing -> holds(listing, this::isCloud))
        .toList();
  }

  private static boolean holds(Listing listing, Predicate<Listing> test) {
    try {
      return listing.steps().size() > 1 && test.test(listing);
    } catch (InputException unreadable) {
      return false;
    }
  }

  private boolean isFixedMesh(Listing listing) {
    FrameData first = FrameAssembly.read(listing.steps().get(0), formats);
    return first.isMesh()
        && first.arrays().keySet().stream()
            .map(ArrayNames::plain)
            .noneMatch(ArrayNames.DISPLACEMENT::contains)
        && FrameData.isSame(first.points(), last(listing).points());
  }

  private boolean isCloud(Listing listing) {
    FrameData last = last(listing);
    return !last.hasShapes()
        && !last.isMesh()
        && !FrameData.isSame(
            last.points(), FrameAssembly.read(listing.steps().get(0), formats).points());
  }

  private FrameData last(Listing listing) {
    return FrameAssembly.read(listing.steps().get(listing.steps().size() - 1), formats);
  }
}
