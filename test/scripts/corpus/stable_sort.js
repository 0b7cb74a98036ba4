const jobs = Array.from({ length: 24 }, (_, id) => ({ id, rank: (id * 7) % 3 }));
print(jobs.sort((a, b) => a.rank - b.rank).map(({ id }) => id).join(), [10, 9, undefined, 1].sort().join());
