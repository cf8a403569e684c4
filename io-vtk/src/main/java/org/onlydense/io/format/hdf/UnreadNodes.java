package org.onlydense.io.format.hdf;

import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.exceptions.HdfException;
import io.jhdf.links.ExternalLink;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.onlydense.io.format.Limits;
import org.onlydense.io.format.Note;

/** Finds all that an HDF5 file holds beside what its reader answers for. */
final class UnreadNodes {
  /** Shorter attributes are headers: counts, units, a direction matrix. */
  private static final int LONGEST_HEADER = 16;

  private final Predicate<Node> read;
  private final Set<Long> visited = new HashSet<>();
  private final List<Note> notes = new ArrayList<>();

  private UnreadNodes(Predicate<Node> read) {
    this.read = read;
  }

  /**
   * Walks the file once.
   *
   * @param read tells whether a node, with all below it, is accounted for
   */
  static List<Note> of(Group root, Predicate<Node> read) {
    var unread = new UnreadNodes(read);
    unread.visit(root, 0);
    return unread.notes.stream().limit(Note.MOST_NAMED).toList();
  }

  private void visit(Node node, int depth) {
    if (notes.size() >= Note.MOST_NAMED || read.test(node)) {
      return;
    }
    try {
      // A soft link holds nothing: its target is met under its own name.
      if (node instanceof ExternalLink) {
        name("link " + node.getPath() + " to another file");
      } else if (node instanceof Dataset data && holdsData(data)) {
        name("data set " + node.getPath());
      } else if (node instanceof Group group && visited.add(group.getAddress())) {
        visitMembers(group, depth);
      }
    } catch (HdfException unreadable) {
      name("object " + node.getPath());
    }
  }

  private void visitMembers(Group group, int depth) {
    if (depth > Limits.NESTING) {
      name("group " + group.getPath());
      return;
    }
    new TreeMap<>(group.getAttributes())
        .values().stream()
            .filter(found -> !found.isEmpty() && found.getSize() > LONGEST_HEADER)
            .forEach(found -> name("attribute '" + found.getName() + "' of " + group.getPath()));
    new TreeMap<>(group.getChildren()).values().forEach(child -> visit(child, depth + 1));
  }

  /** A single string is a title, or the solver's settings. */
  private static boolean holdsData(Dataset data) {
    return data.getSize() > (data.getJavaType() == String.class ? 1 : 0);
  }

  private void name(String what) {
    notes.add(Note.ofLoss("the HDF5 " + what + " is left out"));
  }
}
