console.log('%s is %d, %i%% of %f', 't', '5', 7.9, '2.5 V', 'and', { more: 1 });
console.log('%j %O %c|%s %s %s', { a: [1] }, { b: 'x' }, 'color: red', -0, Symbol('s'), { toString() { return 'own'; } });
console.log('%d %i %i %s %x %s %s', {}, 'px', '-12px', [1], null);
console.log('100%%');
console.log('100%', 1, '%s', 2);
console.assert(1, 'not shown');
