// Runs webpack, whose command is a package of its own: node webpack.cjs CONFIG_AS_JSON

require('webpack')(JSON.parse(process.argv[2]), (error, stats) => {
  if (error || stats.hasErrors()) throw error ?? new Error(stats.toString('errors-only'))
})
