package org.kith.storage;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import com.google.common.primitives.Longs;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.kith.overlay.Futures;
import org.kith.overlay.KithException;
import org.kith.overlay.Meter;
import org.kith.overlay.node.Answers;
import org.kith.overlay.node.OverlayNode;
import org.kith.overlay.node.Question;
import org.kith.overlay.node.Registry.ServiceId;
import org.kith.overlay.node.Service;
import org.kith.overlay.share.Presumption;
import org.kith.overlay.share.Share;
import org.kith.overlay.share.Trouble;
import org.kith.storage.index.write.Publishers;

/**
 * Brings back keys of which every copy is gone. Their owner starts them afresh, but only when all publishers answer:
 * until then a copy that is merely down is the better hope. It asks each to publish again, and answers for the keys
 * when all have.
 */
final class Restoration {
    /** With no losses it only asks whether the publisher is there. */
    @SuppressWarnings("ArrayRecordComponent") // The wire's form for many hashes.
    private record Request(long[] losses) {}

    /** The owner of a publisher's id is the publisher, if that is up. */
    private record Progress(boolean present, boolean done) {}

    private static final Service<Request, Progress> RESTORE =
            Service.of(ServiceId.RESTORE, Request.class, Progress.class);

    private final OverlayNode node;
    private final Share share;
    private final Publishers publishers;
    private final Consumer<Publishers.Entry> giveUp;

    /** The losses that this peer has been told of, and whether it has published everything again since. */
    private final Map<Long, Boolean> asked = new ConcurrentHashMap<>(0);

    Restoration(OverlayNode node, Share share, Publishers publishers, Consumer<Publishers.Entry> giveUp) {
        this.node = node;
        this.share = share;
        this.publishers = publishers;
        this.giveUp = giveUp;
        node.serveKeys(
                RESTORE,
                questions ->
                        completedFuture(questions.stream().map(this::answer).toList()));
    }

    private Progress answer(Question<Request> question) {
        boolean present = question.span().first().equals(node.identity().id());
        boolean done = present;
        if (present) {
            for (long loss : question.content().losses) {
                done &= asked.computeIfAbsent(loss, unheard -> false);
            }
        }
        return new Progress(present, done);
    }

    /** The publisher's part: runs the task if an owner is waiting for it. */
    void ifAsked(Runnable republish) {
        List<Long> open = List.copyOf(Maps.filterValues(asked, done -> !done).keySet());
        if (!open.isEmpty()) {
            republish.run();
            open.forEach(loss -> asked.put(loss, true));
        }
    }

    /** The owner's part: one step, which starts slow work and does not wait for it. Says what is still amiss. */
    Optional<String> step(Recovery recovery) {
        Share.Standing now = await(share.standing());
        Meter meter = new Meter();
        try {
            Trouble trouble = now.trouble().orElse(null);
            if (trouble == Trouble.NO_COPY
                    || (trouble == Trouble.TOO_FEW_WITNESSES && recovery.presumption() != Presumption.NONE)) {
                var unused = poll(publishers.read(meter), Set.of(), recovery, meter);
                Futures.detach(share.settle(recovery.presumption(), true));
            } else if (!now.losses().isEmpty()) {
                Poll poll = poll(publishers.read(meter), now.losses(), recovery, meter);
                if (poll.done) {
                    poll.givenUp.forEach(giveUp);
                    now.losses().forEach(loss -> await(share.restored(loss)));
                    now = await(share.standing());
                }
            } else if (trouble == null && !recovery.without().isEmpty()) {
                giveUpInterrupted(recovery, meter);
            }
        } catch (KithException e) {
            return Optional.of("keys whose copies are all down cannot be restored: " + e.getMessage());
        }
        return now.trouble().map(left -> left.describe(node.identity().name()));
    }

    /** Gives up those of the named publishers that went down in the middle of a change. */
    private void giveUpInterrupted(Recovery recovery, Meter meter) {
        List<Publishers.Entry> named = await(publishers.changing(meter)).stream()
                .filter(publisher -> recovery.without().contains(publisher.name()))
                .toList();
        poll(named, Set.of(), recovery, meter).givenUp.forEach(giveUp);
    }

    private record Poll(boolean done, List<Publishers.Entry> givenUp) {}

    private Poll poll(List<Publishers.Entry> all, Set<Long> losses, Recovery recovery, Meter meter) {
        var request = new Request(Longs.toArray(losses));
        var questions = Lists.transform(all, publisher -> Question.about(publisher.id(), request));
        boolean done = true;
        List<Publishers.Entry> givenUp = new ArrayList<>();
        Set<String> missed = new TreeSet<>();
        for (Answers.Answer<Progress> answer :
                await(node.ask(RESTORE, questions, meter)).orThrow()) {
            Publishers.Entry publisher = all.get(answer.index());
            if (answer.content().present) {
                done &= answer.content().done;
            } else if (publisher.dropped() || recovery.without().contains(publisher.name())) {
                givenUp.add(publisher);
            } else {
                missed.add(publisher.name());
            }
        }
        if (!missed.isEmpty()) {
            throw new KithException("they need the publishers that are down, " + String.join(", ", missed)
                    + "; start those again, or give up what they published with 'settle --without "
                    + String.join(",", missed) + "'");
        }
        return new Poll(done, givenUp);
    }

    private <T> T await(CompletableFuture<T> future) {
        return node.await(future);
    }
}
