from threadpoolctl import threadpool_info, threadpool_limits

from gbssn.execution.workers import started_workers


def most_threads():
    return max(each["num_threads"] for each in threadpool_info() if each["user_api"] == "blas")


def test_a_job_and_its_workers_use_one_thread_of_blas_and_then_restore_the_others():
    with threadpool_limits(2):
        before = most_threads()
        with started_workers(None, 2) as team:
            assert [most_threads(), *team.map(most_threads, [(), ()])] == [1, 1, 1]
        assert most_threads() == before
