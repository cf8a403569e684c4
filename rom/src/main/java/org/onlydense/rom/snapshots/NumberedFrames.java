package org.onlydense.rom.snapshots;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.onlydense.rom.data.Dataset;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.data.Snapshot;

/** The frames of all runs in one sequence, with their sizes checked. */
final class NumberedFrames implements Run.Rereadable {
  private record Place(Run run, int frame) {}

  private final Dataset data;
  private final List<Place> places;

  NumberedFrames(Dataset data) {
    this.data = data;
    places =
        data.runs().stream()
            .flatMap(run -> IntStream.range(0, run.times().length).mapToObj(j -> new Place(run, j)))
            .toList();
  }

  @Override
  public Snapshot apply(int frame) {
    return checked(frame, places.get(frame).run.frames().apply(places.get(frame).frame));
  }

  @Override
  public Snapshot read(int frame, List<float[]> spare) {
    Place place = places.get(frame);
    return place.run.frames() instanceof Run.Rereadable input
        ? checked(frame, input.read(place.frame, spare))
        : apply(frame);
  }

  @Override
  public Optional<Run.Parts> parts(int frame) {
    Place place = places.get(frame);
    return place.run.frames() instanceof Run.Rereadable input
        ? input.parts(place.frame)
        : Optional.empty();
  }

  private Snapshot checked(int frame, Snapshot snapshot) {
    return Staging.sized(
        snapshot,
        places.get(frame).run,
        places.get(frame).frame,
        data.fields(),
        data.body().size());
  }
}
