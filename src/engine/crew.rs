//! Short parallel work, in which the calling thread takes part.
//!
//! If a thread outside the pool only waits, the system often wakes two workers on one core while its own stands idle.
//! On two cores, that made every second fill half as slow again.

use std::sync::{Mutex, PoisonError};

/// What `work` gives for each of the `tasks`, in their order. No more threads work than the current pool has.
pub(super) fn map<T: Send, R: Send>(
    tasks: impl ExactSizeIterator<Item = T> + Send,
    work: impl Fn(T) -> R + Sync,
) -> impl Iterator<Item = R> {
    let mut results: Vec<Option<R>> = (0..tasks.len()).map(|_| None).collect();
    let threads = rayon::current_num_threads().min(tasks.len());
    let left = Mutex::new(tasks.zip(&mut results));
    let take_tasks = || {
        std::iter::from_fn(|| left.lock().unwrap_or_else(PoisonError::into_inner).next())
            .for_each(|(task, result)| *result = Some(work(task)));
    };
    rayon::in_place_scope(|scope| {
        (1..threads).for_each(|_| scope.spawn(|_| take_tasks()));
        take_tasks();
    });
    drop(left);
    results.into_iter().flatten()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::on_threads;

    #[test]
    fn every_task_is_done_and_the_results_keep_their_order() {
        for count in [0, 1, 500] {
            let squares = || map(0..count, |task| task * task).collect::<Vec<usize>>();
            let expected: Vec<usize> = (0..count).map(|task| task * task).collect();
            for found in [squares(), on_threads(1, squares), on_threads(7, squares)] {
                assert_eq!(found, expected);
            }
        }
    }
}
