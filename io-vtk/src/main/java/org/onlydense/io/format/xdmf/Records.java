package org.onlydense.io.format.xdmf;

import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.InputException;
import org.onlydense.io.format.FileNames;
import org.onlydense.io.format.Note;
import org.onlydense.io.format.Numbers;

/** Tracks which elements of an XDMF file are read, and names the others. */
final class Records {
  private static final Set<String> CONTAINERS = Set.of("xdmf", "domain", "grid");

  /** These only give a meaning to their DataItems, so they are no loss if those are read. */
  private static final Set<String> WRAPPERS = Set.of("geometry", "topology", "attribute");

  private final DataItems items;
  private final HeavyData heavy;
  private final Set<XdmfElement> read = identitySet();
  private final Set<XdmfElement> seen = identitySet();
  private final IdentityHashMap<XdmfElement, Coverage> sources = new IdentityHashMap<>();
  private final Set<Note> notes = new LinkedHashSet<>();

  Records(DataItems items, HeavyData heavy) {
    this.items = items;
    this.heavy = heavy;
  }

  static Set<XdmfElement> identitySet() {
    return Collections.newSetFromMap(new IdentityHashMap<>());
  }

  /** Marks an element and some of its DataItems as read, and adds their files to {@code stores}. */
  void read(
      XdmfElement element,
      List<XdmfElement> parts,
      SharedNotes.Step step,
      Set<HeavyData.Store> stores) {
    read.add(element);
    for (XdmfElement item : parts) {
      try {
        readItem(item, null, step, stores);
      } catch (InputException reportedOnReading) {
        // The steps before a faulty one can still be read.
      }
    }
  }

  private void readItem(
      XdmfElement item,
      @Nullable Hyperslab slab,
      SharedNotes.Step step,
      Set<HeavyData.Store> stores) {
    read.add(item);
    Optional<DataItems.Location> at = DataItems.location(item);
    if (at.isPresent()) {
      HeavyData.Store store = heavy.store(at.get());
      stores.add(store);
      store.add(step, at.get(), items.view(item), slab);
      return;
    }
    sources.computeIfAbsent(item, unused -> new Coverage()).add(items.view(item), slab);
    if (DataItems.isSlab(item)) {
      readItem(item.children().get(0), null, step, stores);
      readItem(item.children().get(1), items.picks(item), step, stores);
    } else {
      Formula.of(item)
          .map(Formula::kept)
          .orElse(List.of())
          .forEach(part -> readItem(part, null, step, stores));
    }
  }

  /** Names a grid that is left out as a whole. */
  void leaveOut(XdmfElement grid, String reason) {
    seen.add(grid);
    notes.add(Note.ofLoss("the grid " + Numbers.quote(grid.label()) + " is left out: " + reason));
  }

  /** Returns the notes on all that has not been marked as read. */
  SharedNotes losses(XdmfParser parsed) {
    visit(parsed.root, parsed.root);
    parsed.others.forEach(other -> visit(other, parsed.root));
    parsed.broken.forEach(
        file ->
            notes.add(
                Note.ofLoss(
                    "the parts of " + FileNames.name(file) + " that no grid uses are left out")));
    return new SharedNotes(notes);
  }

  private void visit(XdmfElement element, XdmfElement parent) {
    if (!seen.add(element)) {
      return;
    }
    String kind = element.name().toLowerCase(Locale.ROOT);
    if (CONTAINERS.contains(kind) || read.contains(element)) {
      Coverage coverage = sources.get(element);
      if (coverage != null && !coverage.covers(items.view(element).shape())) {
        notes.add(
            Note.ofLoss(
                "the part of " + title(element, parent) + " that no grid lists is left out"));
      }
      XdmfElement owner = kind.equals("dataitem") && element.label().isEmpty() ? parent : element;
      element.children().forEach(child -> visit(child, owner));
    } else if (holdsData(element)) {
      leaveOut(element, parent);
    }
  }

  private void leaveOut(XdmfElement element, XdmfElement parent) {
    if (element.name().equalsIgnoreCase("Attribute") && !element.label().isEmpty()) {
      notes.add(
          SharedNotes.ofArray(element.label(), "it belongs to no grid of particles that is read"));
    } else {
      notes.add(Note.ofLoss(title(element, parent) + " is left out"));
    }
    element.children().stream()
        .filter(child -> !child.label().isEmpty() || !child.name().equalsIgnoreCase("DataItem"))
        .filter(child -> !read.contains(child) && seen.add(child))
        .forEach(child -> leaveOut(child, element));
  }

  private boolean holdsData(XdmfElement element) {
    if (read.contains(element)) {
      return false;
    }
    Optional<DataItems.Location> at = DataItems.locationIfSound(element);
    if (at.isPresent()) {
      // The notes on its file tell whether all of it is read.
      return !heavy.store(at.get()).isRead(at.get().dataset());
    }
    if (DataItems.isSlab(element)) {
      return holdsData(element.children().get(1));
    }
    if (!element.text().isEmpty() || !element.kind("value", "").isEmpty()) {
      return true;
    }
    String kind = element.name().toLowerCase(Locale.ROOT);
    return (WRAPPERS.contains(kind) || kind.equals("dataitem"))
        ? element.children().stream().anyMatch(this::holdsData)
        : !element.children().isEmpty();
  }

  private static String title(XdmfElement element, XdmfElement parent) {
    return element.label().isEmpty() && !CONTAINERS.contains(parent.name().toLowerCase(Locale.ROOT))
        ? element.tag() + " in " + parent.tag()
        : element.tag();
  }
}
