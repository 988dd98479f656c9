package org.kith.shell.interpreter;

import java.util.concurrent.CancellationException;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;

/** Lets threads work one at a time, in the order in which they came. An interrupt cancels the wait. */
public final class Turns {
    private final Lock lock = new ReentrantLock(true);

    public <T> T take(Supplier<T> work) {
        try {
            lock.lockInterruptibly();
        } catch (InterruptedException e) {
            throw new CancellationException("cancelled");
        }
        try {
            return work.get();
        } finally {
            lock.unlock();
        }
    }
}
